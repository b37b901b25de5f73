package irls.spark.completion.method;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.implicit.Hyperparameter;
import irls.core.completion.implicit.ImplicitFit;
import irls.core.completion.implicit.ImplicitModel;
import irls.core.completion.implicit.SearchResult;
import irls.core.completion.implicit.Tuning;
import irls.core.solve.Controls;
import irls.spark.completion.index.Feedback;
import irls.spark.completion.index.MatrixSide;
import irls.spark.io.Messages;
import irls.spark.io.result.Output;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** {@link ImplicitFit}, for clicks, plays and purchases. */
final class ImplicitMethod implements CompletionMethod {
  private static final Key NEIGHBOURS = new Key("neighbours", Key.Type.INTEGER);

  @Override
  public String name() {
    return "implicit";
  }

  @Override
  public List<Key> keys() {
    return Stream.concat(
            Stream.of(Key.RANK, Key.MIN_VALUE, Key.MAX_ITERATIONS, Key.TOLERANCE, NEIGHBOURS),
            Stream.of(Hyperparameter.values()).map(ImplicitMethod::key))
        .toList();
  }

  @Override
  public boolean isRegularised() {
    return true;
  }

  @Override
  public Feedback feedback() {
    return Feedback.EVENTS;
  }

  @Override
  public Trainer trainer(Settings given, long seed) {
    Controls controls =
        new Controls(
            given.integer(Key.MAX_ITERATIONS, ImplicitFit.USUAL.maxIterations()),
            given.number(Key.TOLERANCE, ImplicitFit.USUAL.tolerance()),
            seed);
    ImplicitFit cold = fit(controls, given, Tuning.NONE, 0);
    return new Trainer(
        given
            .over(Settings.of(controls))
            .with(Key.RANK, cold.rank())
            .with(NEIGHBOURS, cold.neighbours()),
        (matrix, start, listener) -> {
          ImplicitFit fit =
              start
                  .earlier()
                  .map(model -> (ImplicitScorer) model.scorer())
                  .map(model -> fit(controls, given, model.tuning(), model.leastLiked()))
                  .orElse(cold);
          Function<ImplicitModel, Fitted> fitted = model -> new Lists(fit, matrix, model);
          return fit.solve(
                  matrix,
                  start
                      .earlier()
                      .map(model -> model.factors(((ImplicitScorer) model.scorer()).unseenRow())),
                  start.checkpoints(),
                  listener.after(fitted))
              .map(fitted);
        });
  }

  @Override
  public Scorer scorer(StoredScorer stored) {
    return ImplicitScorer.of(stored);
  }

  private static Key key(Hyperparameter parameter) {
    return new Key(parameter.label(), Key.Type.NUMBER);
  }

  private static ImplicitFit fit(
      Controls controls, Settings given, Tuning earlier, double earlierLeast) {
    Tuning tuning = earlier;
    for (Hyperparameter parameter : Hyperparameter.values()) {
      tuning =
          given.has(key(parameter)) ? tuning.with(parameter, given.number(key(parameter))) : tuning;
    }
    return new ImplicitFit(
        controls,
        given.integer(Key.RANK, 64),
        given.integer(NEIGHBOURS, 100),
        Math.max(Double.MIN_NORMAL, given.number(Key.MIN_VALUE, earlierLeast)),
        tuning);
  }

  private record Lists(ImplicitFit fit, BlockMatrix matrix, ImplicitModel model) implements Fitted {
    /** The lists must beat the most popular columns by this factor. */
    private static final double LEAST_GAIN = 1.02;

    @Override
    public Scorer scorer() {
      return new ImplicitScorer(model.newRows(), model.choice().tuning(), fit.leastLiked());
    }

    @Override
    public Blocks<List<Row>> members(MatrixSide side) {
      return side == MatrixSide.ROWS ? rows() : columns();
    }

    private Blocks<List<Row>> rows() {
      return model
          .scores()
          .rows()
          .map(
              block ->
                  IntStream.range(0, block.size())
                      .mapToObj(
                          i -> ImplicitScorer.row(block.dense().row(i), block.sparse().get(i)))
                      .toList());
    }

    private Blocks<List<Row>> columns() {
      double rows = matrix.rows().size();
      return model
          .scores()
          .columns()
          .zip(
              model.liked().columnCounts(),
              (block, counts) ->
                  IntStream.range(0, block.size())
                      .mapToObj(
                          j ->
                              ImplicitScorer.member(
                                  block.dense().row(j), counts[j] / rows, block.sparse().get(j)))
                      .toList());
    }

    @Override
    public double trainRmse() {
      return model.misfit();
    }

    private Settings chosen() {
      Settings chosen = Settings.NONE;
      for (Hyperparameter parameter : Hyperparameter.values()) {
        chosen = chosen.with(key(parameter), model.choice().tuning().get(parameter));
      }
      return chosen;
    }

    @Override
    public void summarise(Output output) {
      SearchResult choice = model.choice();
      if (choice.basis() == SearchResult.Basis.SEARCHED) {
        output
            .summary()
            .put("search_baseline_ndcg", choice.popularNdcg())
            .put("search_ndcg", choice.ndcg());
      }
      chosen().values().forEach((key, value) -> output.settings().putPOJO(key.label(), value));
    }

    @Override
    public void report(Messages messages) {
      long liked = model.liked().values().count();
      if (liked < matrix.values().count()) {
        messages.result(
            "Kept %,d of %,d entries, whose values are %s; the others only count as seen",
            liked,
            matrix.values().count(),
            fit.leastLiked() > Double.MIN_NORMAL
                ? "at least " + Settings.text(fit.leastLiked())
                : "positive");
      }
      messages.result("Settings: --set %s", chosen().describe().replace(" ", " --set "));
      if (model.choice().basis() == SearchResult.Basis.TOO_FEW_ROWS) {
        messages.warn(
            "too few rows have two entries or more to choose the settings or to check the lists, so the usual settings were taken");
      }
      if (model.choice().basis() == SearchResult.Basis.SEARCHED) {
        report(model.choice(), messages);
      }
    }

    private static void report(SearchResult choice, Messages messages) {
      messages.result(
          "They were chosen on held-out entries of %,d rows: NDCG@20 %.4f, against %.4f for the most popular columns",
          choice.rows(), choice.ndcg(), choice.popularNdcg());
      if (choice.ndcg() <= LEAST_GAIN * choice.popularNdcg() + choice.standardError()) {
        messages.warn(
            "the lists are no better than the most popular columns, on held-out entries. Check that the right columns were used; rows may have too few entries, or share too few columns");
      }
    }
  }
}
