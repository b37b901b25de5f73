package irls.spark.study;

import static org.apache.spark.sql.functions.col;

import irls.core.completion.blocks.Blocks;
import irls.spark.io.Cache;
import irls.spark.io.ColumnTypes;
import irls.spark.io.Cursors;
import irls.spark.io.Frames;
import irls.spark.io.result.Output;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import irls.spark.session.Cluster;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Turns a journal into the tables {@code trials}, {@code cells}, {@code traces} and {@code
 * superseded}.
 */
final class StudyTables {
  /**
   * A line of the journal: its cell's position in the grid, what else tells it from the others, and
   * its rows.
   */
  private static final StructType LINE =
      new StructType()
          .add("position", DataTypes.IntegerType)
          .add("trial", DataTypes.IntegerType)
          .add("revision", DataTypes.IntegerType)
          .add("shown", DataTypes.BooleanType)
          .add("outcome", TrialColumns.OF_TRIAL)
          .add("steps", DataTypes.createArrayType(TrialColumns.OF_STEP));

  private static final int SHOWN = 3;
  private static final int OUTCOME = 4;
  private static final int STEPS = 5;

  /** What the study wants of a cell: so many trials, of this revision. */
  private record Slot(int position, int trials, int revision) implements Serializable {}

  private final Grid grid;
  private final Revisions revisions;

  /** The values of the grid's columns, for each cell. */
  private final List<Row> settings;

  StudyTables(Grid grid, Revisions revisions) {
    this.grid = grid;
    this.revisions = revisions;
    this.settings =
        grid.study().cells().stream()
            .map(
                cell ->
                    RowFactory.create(
                        grid.columns().stream()
                            .map(column -> column.value().apply(cell))
                            .toArray()))
            .toList();
  }

  /**
   * Writes the tables, with each trial once and in the order of the grid. Returns the rows of
   * {@code cells}.
   */
  List<Row> write(Journal journal, Cluster cluster, Output output) {
    return journal
        .read(cluster, Outcome.class, LINE, lines())
        .either(lines -> onThreads(lines, output), lines -> onSpark(lines, output));
  }

  private Blocks.Step<Outcome, Stream<Row>> lines() {
    Map<String, Slot> slots = new HashMap<>();
    grid.study()
        .cells()
        .forEach(
            cell ->
                slots.put(cell.id(), new Slot(slots.size(), cell.trials(), revisions.shown(cell))));
    double success = grid.study().rules().success();
    return trial ->
        Stream.ofNullable(slots.get(trial.cell()))
            .filter(slot -> trial.revision() != slot.revision() || trial.trial() < slot.trials())
            .map(
                slot ->
                    RowFactory.create(
                        slot.position(),
                        trial.trial(),
                        trial.revision(),
                        trial.revision() == slot.revision(),
                        TrialColumns.ofTrial(trial, success),
                        TrialColumns.ofSteps(trial).toArray(Row[]::new)));
  }

  private List<Row> onThreads(Pieces lines, Output output) {
    Set<Row> distinct =
        new TreeSet<>(
            Comparator.<Row>comparingInt(line -> line.getInt(0))
                .thenComparingInt(line -> line.getInt(1))
                .thenComparingInt(line -> line.getInt(2)));
    distinct.addAll(lines.all());
    List<Row> figures =
        distinct.stream()
            .filter(line -> line.getBoolean(SHOWN))
            .collect(
                Collectors.groupingBy(
                    line -> line.getInt(0),
                    TreeMap::new,
                    Collectors.mapping(line -> line.getStruct(OUTCOME), Collectors.toList())))
            .values()
            .stream()
            .map(trials -> CellSample.figures(trials.iterator()))
            .toList();
    return write(Pieces.of(LINE, List.copyOf(distinct)), figures, output);
  }

  private List<Row> onSpark(Dataset<Row> lines, Output output) {
    try (Cache cache = new Cache()) {
      Dataset<Row> distinct =
          cache.keep(
              lines
                  .dropDuplicates("position", "trial", "revision")
                  .orderBy("position", "trial", "revision"));
      Dataset<Row> shown = distinct.where(col("shown")).select("position", "trial", "outcome");
      FlatMapGroupsFunction<Integer, Row, Row> summarise =
          (position, trials) ->
              List.of(
                      RowFactory.create(
                          position,
                          CellSample.figures(
                              Cursors.stream(trials).map(line -> line.getStruct(2)).iterator())))
                  .iterator();
      List<Row> figures =
          shown
              .groupBy("position")
              .as(Encoders.INT(), Encoders.row(shown.schema()))
              .flatMapSortedGroups(
                  new Column[] {col("trial")},
                  summarise,
                  Encoders.row(
                      new StructType()
                          .add(LINE.apply("position"))
                          .add("figures", CellSample.COLUMNS)))
              .collectAsList()
              .stream()
              .sorted(Comparator.comparingInt(cell -> cell.getInt(0)))
              .map(cell -> cell.getStruct(1))
              .toList();
      return write(SparkRows.of(distinct), figures, output);
    }
  }

  /** Takes the sorted lines, and the figures of every cell. */
  private List<Row> write(Scan lines, List<Row> figures, Output output) {
    Scan shown = lines.where(line -> line.getBoolean(SHOWN));
    Blocks.Step<Row, List<Row>> outcome = line -> List.of(line.getStruct(OUTCOME));
    output.write("trials", table(shown, TrialColumns.OF_TRIAL, outcome));
    output.write("traces", table(shown, TrialColumns.OF_STEP, line -> Frames.structs(line, STEPS)));
    if (revisions.superseded() > 0) {
      output.write(
          "superseded",
          table(lines.where(line -> !line.getBoolean(SHOWN)), TrialColumns.OF_TRIAL, outcome));
    }
    List<Row> cells = cells(figures);
    output.write("cells", cells.get(0).schema(), cells);
    return cells;
  }

  private Scan table(Scan lines, StructType own, Blocks.Step<Row, List<Row>> rows) {
    List<Row> ofCells = settings;
    return lines.through(
        afterGrid(own),
        some ->
            some.flatMap(
                line ->
                    rows.apply(line).stream()
                        .map(
                            row ->
                                RowCells.append(ofCells.get(line.getInt(0)), RowCells.of(row)))));
  }

  private StructType afterGrid(StructType own) {
    List<Grid.Column> columns = grid.columns();
    return ColumnTypes.joined(
        ColumnTypes.of(
            columns.stream().map(Grid.Column::name).toList(), c -> columns.get(c).type()),
        own);
  }

  private List<Row> cells(List<Row> figures) {
    StructType schema =
        afterGrid(CellSample.COLUMNS)
            .add("half_point", DataTypes.DoubleType)
            .add("revision", DataTypes.IntegerType);
    List<Cell> cells = grid.study().cells();
    int rate = CellSample.COLUMNS.fieldIndex("success_rate");
    List<Double> halves =
        HalfPoint.ofCells(grid, figures.stream().map(cell -> cell.getDouble(rate)).toList());
    return IntStream.range(0, cells.size())
        .<Row>mapToObj(
            at ->
                new GenericRowWithSchema(
                    RowCells.of(
                        settings.get(at),
                        RowCells.of(
                            figures.get(at), halves.get(at), revisions.shown(cells.get(at)))),
                    schema))
        .toList();
  }
}
