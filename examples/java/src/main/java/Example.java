import irls.core.completion.Entries;
import irls.core.completion.HmIrls;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Result;

/** Completes a multiplication table from seven of its nine entries. */
public class Example {
  public static void main(String[] arguments) {
    int[] row = {0, 0, 0, 1, 1, 2, 2};
    int[] column = {0, 1, 2, 0, 2, 0, 1};
    double[] value = {1, 2, 3, 2, 6, 3, 6};
    Result<LowRankMatrix> result = HmIrls.ofRank(1).solve(Entries.of(3, 3, row, column, value));
    System.out.println(Math.round(result.estimate().get(2, 2))); // 9
  }
}
