package irls.spark.completion;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Connectivity;
import irls.core.completion.blocks.Layout;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.completion.evaluation.Baseline;
import irls.spark.completion.evaluation.Biases;
import irls.spark.completion.index.IndexedMatrix;
import irls.spark.completion.index.MemberTables;
import irls.spark.completion.method.Fitted;
import irls.spark.completion.method.Naming;
import irls.spark.completion.method.Start;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.CompletionModel.Members;
import irls.spark.io.Messages;
import irls.spark.io.input.EntrySource;
import irls.spark.session.Cluster;
import irls.spark.settings.Key;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The one pipeline from entries to a model: index, check, fit. It holds the blocks until closed.
 */
public final class Training implements AutoCloseable {
  private final TrainingPlan plan;
  private final EntrySource source;
  private final IndexedMatrix data;
  private final Messages messages;

  private Training(TrainingPlan plan, EntrySource source, IndexedMatrix data, Messages messages) {
    this.plan = plan;
    this.source = source;
    this.data = data;
    this.messages = messages;
  }

  /** Reads and checks the entries. */
  public static Training open(
      TrainingPlan plan, EntrySource source, Cluster cluster, Messages messages) {
    IndexedMatrix data =
        IndexedMatrix.of(
            source, plan.index(), plan.trainer().settings().integer(Key.RANK, 0), cluster);
    try {
      new EntryChecks(source, data, plan).run(messages);
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      data.close();
      throw e;
    }
    return new Training(plan, source, data, messages);
  }

  public IndexedMatrix data() {
    return data;
  }

  public Trained fit(Checkpoints checkpoints) {
    long started = System.nanoTime();
    Result<Fitted> result =
        plan.trainer()
            .fit(
                data.matrix(),
                new Start(plan.earlier().map(this::earlier), checkpoints),
                Listener.watching(messages::iteration));
    double seconds = (System.nanoTime() - started) / 1e9;
    messages.warnIfCutShort(result);
    Fitted fitted = result.estimate();
    double trainRmse = fitted.trainRmse();
    fitted
        .expectedRmse(trainRmse)
        .ifPresent(
            rmse ->
                Baseline.compare(
                    "by its own estimate", rmse, data.matrix().values().deviation(), messages));
    fitted.report(messages);
    CompletionModel model = model(fitted);
    return new Trained(
        model, result, seconds, trainRmse, fitted.findings(new ModelNaming(model, data)));
  }

  private CompletionModel model(Fitted fitted) {
    MemberTables rows = data.rows();
    MemberTables columns = data.columns();
    BlockMatrix matrix = data.matrix();
    if (plan.method().predictsValues()) {
      Connectivity groups = data.components();
      Layout layout = matrix.columns();
      if (groups.count() > 1) {
        rows =
            rows.and(
                "component",
                DataTypes.IntegerType,
                matrix
                    .blocks()
                    .map(
                        block ->
                            IntStream.range(0, block.pattern().rows())
                                .mapToObj(i -> groups.ofRow(block, i))
                                .toList()));
        columns =
            columns.and(
                "component",
                DataTypes.IntegerType,
                matrix
                    .blocks()
                    .map(
                        block ->
                            Arrays.stream(
                                    groups.ofColumn(),
                                    layout.start(block.index()),
                                    layout.end(block.index()))
                                .boxed()
                                .toList()));
      }
      Biases biases = Biases.of(matrix);
      rows = rows.and("baseline_bias", DataTypes.DoubleType, biases.rows().map(Training::boxed));
      columns =
          columns.and("baseline_bias", DataTypes.DoubleType, biases.columns().map(Training::boxed));
    }
    StructType fields = fitted.scorer().memberColumns();
    return new CompletionModel(
        plan.method().name(),
        fitted.scorer(),
        data.meanWeight(),
        Optional.of(matrix.values().mean()),
        new Members(source.idNames().get(0), rows.with(fitted.rows(), fields)),
        new Members(source.idNames().get(1), columns.with(fitted.columns(), fields)));
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  @Override
  public void close() {
    data.close();
  }

  private Start.EarlierModel earlier(CompletionModel model) {
    Function<Members, Dataset<Row>> keyed =
        side -> side.table().select(side.key().as("key"), model.member().as("member"));
    return new Start.EarlierModel(
        model.scorer(),
        ifNew -> data.rows().lookUp(keyed.apply(model.rows()), ifNew),
        ifNew -> data.columns().lookUp(keyed.apply(model.columns()), ifNew));
  }

  private record ModelNaming(CompletionModel model, IndexedMatrix data) implements Naming {
    @Override
    public Dataset<Row> members() {
      return side("row", model.rows()).union(side("column", model.columns()));
    }

    @Override
    public Dataset<Row> entries(Blocks<List<Row>> found, StructType fields) {
      return data.named(found, fields);
    }

    private static Dataset<Row> side(String name, Members members) {
      return members.table().select(lit(name).as("side"), members.key().as("id"), col("entries"));
    }
  }
}
