package irls.spark.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The trials still to run, handed out in batches.
 *
 * <p>Each cell is first tried once. Then the slowest cells go first, one trial to a task, and the
 * quick ones fill the end in batches long enough to hide Spark's cost for a task.
 */
final class Backlog {
  private static final double BATCH_SECONDS = 0.5;
  private static final int MAX_BATCH = 200;

  /** Some trials of one cell: the work of one task. */
  record Batch(Cell cell, int[] trials) implements Serializable {}

  private static final class Work {
    final Cell cell;
    final int position;
    final BitSet handedOut = new BitSet();
    int next;
    int started;
    int finished;
    int timed;
    double seconds;

    Work(Cell cell, int position) {
      this.cell = cell;
      this.position = position;
    }

    double cost() {
      return timed == 0 ? Double.POSITIVE_INFINITY : seconds / timed;
    }
  }

  private final Map<String, Work> cells = new HashMap<>();
  private final NavigableSet<Work> open =
      new TreeSet<>(
          Comparator.comparingDouble((Work work) -> -work.cost())
              .thenComparingInt(work -> work.started)
              .thenComparingInt(work -> work.position));
  private long waiting;
  private long unfinished;

  Backlog(Study study) {

    study.cells().forEach(cell -> cells.put(cell.id(), new Work(cell, cells.size())));
    open.addAll(cells.values());
    this.waiting = study.totalTrials();
    this.unfinished = waiting;
  }

  /** Strikes out a trial that an earlier run has done, if it is one of this study's. */
  void doneBefore(String cell, int trial) {
    Work work = cells.get(cell);
    if (work != null && trial < work.cell.trials() && !work.handedOut.get(trial)) {
      open.remove(work);
      handOut(work, trial);
      work.finished++;
      unfinished--;
      reopen(work);
    }
  }

  /**
   * Returns at most {@code count} batches, smaller towards the end so that all cores end together.
   */
  List<Batch> take(int count, int cores) {
    List<Batch> batches = new ArrayList<>();
    while (batches.size() < count && !open.isEmpty()) {
      Work work = open.pollFirst();
      double wanted =
          Math.min(Math.min(BATCH_SECONDS / work.cost(), MAX_BATCH), waiting / (2.0 * cores));
      int[] batch = new int[Math.max(1, Math.min((int) wanted, work.cell.trials() - work.started))];
      for (int t = 0; t < batch.length; t++) {
        work.next = work.handedOut.nextClearBit(work.next);
        batch[t] = work.next;
        handOut(work, work.next);
      }
      reopen(work);
      batches.add(new Batch(work.cell, batch));
    }
    return batches;
  }

  void finished(String cell, int count, double seconds) {
    Work work = cells.get(cell);
    open.remove(work);
    work.finished += count;
    work.timed += count;
    work.seconds += seconds;
    unfinished -= count;
    reopen(work);
  }

  long unfinished() {
    return unfinished;
  }

  /** Estimates the core-seconds left, taking the mean of the timed cells for the others. */
  double secondsLeft() {
    double usual =
        cells.values().stream()
            .filter(work -> work.timed > 0)
            .mapToDouble(Work::cost)
            .average()
            .orElse(Double.NaN);
    return cells.values().stream()
        .mapToDouble(
            work -> (work.cell.trials() - work.finished) * (work.timed > 0 ? work.cost() : usual))
        .sum();
  }

  private void handOut(Work work, int trial) {
    work.handedOut.set(trial);
    work.started++;
    waiting--;
  }

  private void reopen(Work work) {
    if (work.started < work.cell.trials()) {
      open.add(work);
    }
  }
}
