package irls.spark.study;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a study will cost, from a few timed trials: up to three for each method, spread over its
 * cells.
 *
 * @param isLowerBound whether a timed trial was cut short
 */
public record CostEstimate(Map<String, Double> secondsByMethod, boolean isLowerBound) {
  private static final double PROBE_SECONDS = 2;
  private static final int PROBES = 3;

  public static CostEstimate of(Study study) {
    Rules rules = study.rules();
    Rules brief =
        new Rules(rules.seed(), rules.success(), Math.min(rules.timeLimit(), PROBE_SECONDS), 0);
    Map<String, Double> seconds = new LinkedHashMap<>();
    boolean cut = false;
    for (List<Cell> cells :
        study.cells().stream()
            .collect(groupingBy(cell -> cell.solver().name(), LinkedHashMap::new, toList()))
            .values()) {
      Trial.run(cells.get(0), 0, brief); // lets the JIT compiler catch up
      int probes = Math.min(PROBES, cells.size());
      long start = System.nanoTime();
      for (int probe = 0; probe < probes; probe++) {
        Outcome outcome =
            Trial.run(cells.get((2 * probe + 1) * cells.size() / (2 * probes)), probe, brief);
        cut |= outcome.stopReason().equals(Trial.TIME_LIMIT) && rules.timeLimit() > PROBE_SECONDS;
      }
      seconds.put(
          cells.get(0).solver().name(),
          (System.nanoTime() - start)
              / 1e9
              / probes
              * cells.stream().mapToDouble(Cell::trials).sum());
    }
    return new CostEstimate(seconds, cut);
  }

  /** Returns the seconds on one core. */
  public double seconds() {
    return secondsByMethod.values().stream().mapToDouble(s -> s).sum();
  }
}
