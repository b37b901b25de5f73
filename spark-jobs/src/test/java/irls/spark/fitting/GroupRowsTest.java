package irls.spark.fitting;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.nonlinear.NrIrls;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class GroupRowsTest {
  @Test
  void aGroupAtItsLimitIsFittedAndOneRowMoreFails() {
    FitPlan plan =
        FitPlan.of("y ~ a", Map.of("a", 1.0), Map.of(), Map.of(), List.of(), NrIrls.ofP(2), 3.5);
    double[] row = {7};
    GroupRows full = new GroupRows(plan);
    GroupRows over = new GroupRows(plan);
    IntStream.range(0, 5_000_000).forEach(i -> full.add(row));
    IntStream.range(0, 5_000_001).forEach(i -> over.add(row));

    assertThat(GroupRows.fit(over.row(0), plan, plan::fit).error()).contains("limit is 5000000");
    assertThat(GroupRows.fit(full.row(0), plan, plan::fit).estimates()).containsExactly(7);
  }
}
