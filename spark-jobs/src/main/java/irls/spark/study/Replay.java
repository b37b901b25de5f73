package irls.spark.study;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.result.Folder;
import irls.spark.settings.Names;
import irls.spark.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.sql.types.DataTypes;

/** One trial of a study, run alone and with its trace. */
public record Replay(Cell cell, int trial, Rules rules) {

  /** Finds the one cell whose columns have the given values. */
  public static Replay of(Study study, int trial, Map<String, String> where) {
    Rules rules = study.rules();

    Grid grid = Grid.of(study);
    List<Grid.Column> columns = new ArrayList<>(grid.columns());
    columns.add(new Grid.Column("cell", DataTypes.StringType, Cell::id));
    List<Cell> cells = new ArrayList<>(study.cells());
    where.forEach(
        (name, text) -> {
          Grid.Column column = Names.find("column in --where", name, columns, Grid.Column::name);
          cells.removeIf(cell -> !matches(column.value().apply(cell), text));
        });
    Require.that(!cells.isEmpty(), "no cell of the study has %s; --dry-run lists them", where);
    Require.that(
        cells.size() == 1,
        "%d cells match; choose one with --where cell=ID, or by their values, as in --where %s",
        cells.size(),
        String.join(
            " --where ",
            grid.varying(columns.subList(0, columns.size() - 2)).stream()
                .filter(column -> column.value().apply(cells.get(0)) != null)
                .map(
                    column ->
                        column.name() + "=" + Settings.text(column.value().apply(cells.get(0))))
                .toList()));
    Require.between("the trial, counted from 0,", trial, 0, cells.get(0).trials() - 1);
    return new Replay(
        cells.get(0),
        trial,
        new Rules(rules.seed(), rules.success(), rules.timeLimit(), trial + 1));
  }

  /** Runs the trial, writes {@code trace.csv}, and adds the outcome to a summary. */
  public Outcome run(Folder folder, ObjectNode summary) {
    Outcome outcome = Trial.run(cell, trial, rules);
    folder.write(
        "trace.csv",
        out -> {
          out.write("iteration,seconds,relative_error,residual,smoothing\n");
          for (Outcome.TraceStep at : outcome.trace()) {
            out.write(
                at.iteration()
                    + ","
                    + at.seconds()
                    + ","
                    + at.relativeError()
                    + ","
                    + at.residual()
                    + ","
                    + Objects.toString(at.smoothing(), "")
                    + "\n");
          }
        });
    summary.setAll(Journal.JSON.<ObjectNode>valueToTree(outcome).<ObjectNode>without("trace"));
    summary
        .putObject("settings")
        .put("problem", cell.problem().describe())
        .put("solver", cell.solver().describe());
    return outcome;
  }

  public void writeInstance(Folder folder) {
    Trial.instance(cell, trial, rules)
        .arrays()
        .forEach((name, array) -> MatrixFiles.write(folder, name, array));
  }

  private static boolean matches(Object value, String text) {
    return value instanceof Number number
        ? number.doubleValue() == NumberUtils.toDouble(text, Double.NaN)
        : text.equals(String.valueOf(value));
  }
}
