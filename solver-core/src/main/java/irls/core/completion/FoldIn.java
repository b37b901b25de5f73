package irls.core.completion;

import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** Finds one new row of a fitted model from its entries, with the columns held fixed. */
public record FoldIn(List<Belief> columns, double[] values, double[] weights) {
  /** Returns the update that {@link VariationalIrls} would make of this row. */
  public Belief posterior(Predictor predictor, Prior prior) {
    if (predictor.noiseVariance() == 0) {
      return prior.unseen();
    }
    Pattern pattern =
        new Pattern(new int[] {0, values.length}, IntStream.range(0, values.length).toArray());
    Links links =
        new Links(0, pattern, Vectors.map(values, y -> y - predictor.mean()), weights, List.of());
    Matrix partners = Belief.pack(columns, prior.intercept().length - 1);
    return Belief.unpack(
        new MemberUpdate(prior, predictor.noiseVariance(), false)
            .apply(links, partners)
            .beliefs()
            .row(0));
  }

  /** Returns the least-squares factors; the shortest, if the entries are too few. */
  public double[] leastSquares() {
    double[] roots = Vectors.map(weights, Math::sqrt);
    Matrix design =
        Matrix.of(columns.stream().map(Belief::factors).toArray(double[][]::new)).scaleRows(roots);
    double[] target = Vectors.times(roots, values);
    return design.rows() < design.columns()
        ? design.transposeTimes(Cholesky.ofSemidefinite(design.gram()).solve(target))
        : Cholesky.ofSemidefinite(design.transposeGram()).solve(design.transposeTimes(target));
  }
}
