package irls.spark.completion;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.completion.evaluation.Baseline;
import irls.spark.completion.index.IndexedMatrix;
import irls.spark.completion.method.Fitted;
import irls.spark.completion.method.Naming;
import irls.spark.completion.method.Start;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.CompletionModel.Members;
import irls.spark.io.Messages;
import irls.spark.io.input.EntrySource;
import irls.spark.settings.Key;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
  public static Training open(TrainingPlan plan, EntrySource source, Messages messages) {
    IndexedMatrix data =
        IndexedMatrix.of(source, plan.index(), plan.trainer().settings().integer(Key.RANK, 0));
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
    fitted
        .expectedRmse()
        .ifPresent(
            rmse ->
                Baseline.compare(
                    "by its own estimate", rmse, data.matrix().values().deviation(), messages));
    StructType fields = fitted.scorer().memberColumns();
    CompletionModel model =
        new CompletionModel(
            plan.method(),
            fitted.scorer(),
            data.meanWeight(),
            new Members(source.idNames().get(0), data.rows().with(fitted.rows(), fields)),
            new Members(source.idNames().get(1), data.columns().with(fitted.columns(), fields)));
    return new Trained(model, result, seconds, fitted.findings(new ModelNaming(model, data)));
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
