package irls.spark.completion;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import irls.core.completion.BlockFactors;
import irls.core.completion.HmIrls;
import irls.core.completion.Predictor;
import irls.core.completion.blocks.Blocks;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.completion.CompletionModel.Members;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * {@link HmIrls} as a job. It reports the members with too few entries and, if robust, outliers.
 */
public record HmIrlsMethod(HmIrls solver) implements Method {
  public static final String NAME = "hm-irls";
  public static final String UNDETERMINED = "undetermined";
  public static final String OUTLIERS = "outliers";

  @Override
  public Map<String, Object> settings() {
    return Map.of(
        "p",
        solver.p(),
        "robust",
        solver.isRobust(),
        "refine",
        solver.refinement().isPresent(),
        "restarts",
        solver.refinement().orElse(0),
        "max_iterations",
        solver.controls().maxIterations(),
        "tolerance",
        solver.controls().tolerance());
  }

  @Override
  public Result<Fit> fit(IndexedMatrix data, Course course) {
    return solver
        .solveBlocks(
            data.matrix(),
            course.earlier().map(data::startFrom),
            course.checkpoints(),
            Listener.watching(course.progress()))
        .map(factors -> fit(data, course.names(), factors));
  }

  private Fit fit(IndexedMatrix data, List<String> names, BlockFactors factors) {
    MemberTables rows = data.rows();
    MemberTables columns = data.columns();
    CompletionModel model =
        new CompletionModel(
            NAME,
            solver.rank(),
            new Predictor(0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
            data.meanWeight(),
            new Members(names.get(0), rows.ofFactors(factors.rowFactors()), Optional.empty()),
            new Members(
                names.get(1), columns.ofFactors(factors.columnFactors()), Optional.empty()));
    Map<String, Dataset<Row>> findings = new TreeMap<>();
    findings.put(
        UNDETERMINED,
        undetermined(model.rows(), "row").union(undetermined(model.columns(), "column")));
    if (solver.isRobust()) {
      findings.put(OUTLIERS, outliers(factors, rows, columns));
    }
    return new Fit(model, factors::trainRmse, findings);
  }

  private Dataset<Row> undetermined(Members members, String side) {
    return members
        .table()
        .filter(col("entries").lt(solver.rank()))
        .select(lit(side).as("side"), members.key().as("id"), col("entries"));
  }

  private static Dataset<Row> outliers(
      BlockFactors factors, MemberTables rows, MemberTables columns) {
    Blocks<List<Row>> found =
        factors
            .outliers()
            .map(
                block ->
                    block.stream()
                        .map(o -> RowFactory.create(o.row(), o.column(), o.value(), o.fitted()))
                        .toList());
    return rows.session()
        .createDataFrame(
            rows.engine().flatten(found),
            StructType.fromDDL("i int, j int, value double, prediction double"))
        .join(rows.byIndex().toDF("i", "row"), "i")
        .join(columns.byIndex().toDF("j", "column"), "j")
        .select(
            col("row"),
            col("column"),
            col("value"),
            col("prediction"),
            col("value").minus(col("prediction")).as("residual"));
  }
}
