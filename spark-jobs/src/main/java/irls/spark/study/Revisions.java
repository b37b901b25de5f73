package irls.spark.study;

import irls.spark.io.Messages;
import irls.spark.session.Cluster;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Which revision of its solver each cell shows. A cell never pools two. One that an earlier release
 * has finished stays as it is; one that needs more trials is run again, whole, by this release.
 *
 * @param kept the cells that stay with another revision, by id
 * @param superseded the number of cells that have trials of a revision which they do not show
 * @param done the trials in the journal, by cell and revision
 */
public record Revisions(
    Map<String, Integer> kept, long superseded, Map<String, SortedMap<Integer, BitSet>> done) {
  private static final StructType KEYS =
      new StructType()
          .add("cell", DataTypes.StringType)
          .add("revision", DataTypes.IntegerType)
          .add("trial", DataTypes.IntegerType);

  public static Revisions of(Study study, Journal journal, Cluster cluster) {
    Map<String, SortedMap<Integer, BitSet>> done =
        journal
            .read(
                cluster,
                Outcome.Key.class,
                KEYS,
                trial ->
                    Stream.of(RowFactory.create(trial.cell(), trial.revision(), trial.trial())))
            .fold(Revisions::trials, Revisions::union);
    Map<String, Integer> kept = new HashMap<>();
    long superseded = 0;
    for (Cell cell : study.cells()) {
      SortedMap<Integer, BitSet> trials = done.getOrDefault(cell.id(), new TreeMap<>());
      int shown = cell.revision();
      if (!trials.isEmpty()
          && !trials.containsKey(shown)
          && trials.get(trials.lastKey()).nextClearBit(0) >= cell.trials()) {
        shown = trials.lastKey();
        kept.put(cell.id(), shown);
      }
      superseded += trials.size() > (trials.containsKey(shown) ? 1 : 0) ? 1 : 0;
    }
    return new Revisions(kept, superseded, done);
  }

  private static Map<String, SortedMap<Integer, BitSet>> trials(Stream<Row> keys) {
    Map<String, SortedMap<Integer, BitSet>> done = new HashMap<>();
    keys.forEach(key -> trials(done, key.getString(0), key.getInt(1)).set(key.getInt(2)));
    return done;
  }

  private static BitSet trials(
      Map<String, SortedMap<Integer, BitSet>> done, String cell, int revision) {
    return done.computeIfAbsent(cell, id -> new TreeMap<>())
        .computeIfAbsent(revision, first -> new BitSet());
  }

  private static Map<String, SortedMap<Integer, BitSet>> union(
      Map<String, SortedMap<Integer, BitSet>> done, Map<String, SortedMap<Integer, BitSet>> more) {
    more.forEach(
        (cell, own) -> own.forEach((revision, added) -> trials(done, cell, revision).or(added)));
    return done;
  }

  int shown(Cell cell) {
    return kept.getOrDefault(cell.id(), cell.revision());
  }

  /** Returns the trials of a cell that need not be run. */
  BitSet finished(Cell cell) {
    return done.getOrDefault(cell.id(), new TreeMap<>()).getOrDefault(shown(cell), new BitSet());
  }

  public void warn(Messages messages) {
    messages.warnOf(
        kept.size(),
        "%,d cells keep the trials of an earlier form of their solver; see the column 'revision', or pass --overwrite to run them again");
    messages.warnOf(
        superseded,
        "%,d cells had trials of an earlier form of their solver, and were run again whole; the earlier trials are in the table 'superseded'");
  }
}
