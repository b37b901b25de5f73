package irls.spark.completion.method;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.VariationalIrls;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.variational.BlockPosterior;
import irls.core.completion.variational.EarlierPosterior;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.spark.sql.Row;

/** {@link VariationalIrls}, for noisy ratings. */
final class VariationalMethod implements CompletionMethod {
  @Override
  public String name() {
    return "variational";
  }

  @Override
  public List<Key> keys() {
    return List.of(Key.RANK, Key.CLIP, Key.MAX_ITERATIONS, Key.TOLERANCE);
  }

  @Override
  public boolean isRegularised() {
    return true;
  }

  @Override
  public Trainer trainer(Settings given, long seed) {
    int rank = given.integer(Key.RANK, VariationalIrls.DEFAULT_RANK);
    boolean clip = given.flag(Key.CLIP, true);
    VariationalIrls solver = given.control(VariationalIrls.ofRank(rank), seed);
    Function<BlockPosterior, Fitted> fitted =
        posterior ->
            new Posterior(
                posterior, clip ? posterior.predictor() : posterior.predictor().unclipped());
    return new Trainer(
        Settings.of(solver.controls()).with(Key.RANK, rank).with(Key.CLIP, clip),
        (matrix, start, listener) ->
            solver
                .solveBlocks(
                    matrix,
                    start.earlier().map(VariationalMethod::earlier),
                    start.checkpoints(),
                    listener.after(fitted))
                .map(fitted));
  }

  @Override
  public Scorer scorer(StoredScorer stored) {
    return BeliefScorer.of(stored);
  }

  private static EarlierPosterior earlier(Start.EarlierModel model) {
    BeliefScorer scorer = (BeliefScorer) model.scorer();
    Row unseen = BeliefScorer.member(scorer.columnPrior().unseen());
    return new EarlierPosterior(
        scorer.predictor(),
        scorer.rowPrior(),
        scorer.columnPrior(),
        () ->
            model
                .columns()
                .apply(unseen)
                .map(block -> block.stream().map(BeliefScorer::belief).toList()));
  }

  private record Posterior(BlockPosterior posterior, Predictor predictor) implements Fitted {
    @Override
    public Scorer scorer() {
      return new BeliefScorer(predictor, posterior.rowPrior(), posterior.columnPrior());
    }

    @Override
    public Blocks<List<Row>> rows() {
      return posterior.rowBeliefs().map(Posterior::members);
    }

    @Override
    public Blocks<List<Row>> columns() {
      return posterior.columnBeliefs().map(Posterior::members);
    }

    @Override
    public double trainRmse() {
      return posterior.trainRmse(predictor);
    }

    /**
     * The noise exceeds the squared training error by the members' uncertainty, which a new value
     * has once more.
     */
    @Override
    public OptionalDouble expectedRmse(double trainRmse) {
      double noise = predictor.noiseVariance();
      return OptionalDouble.of(Math.sqrt(noise + Math.max(0, noise - trainRmse * trainRmse)));
    }

    private static List<Row> members(List<Belief> block) {
      return block.stream().map(BeliefScorer::member).toList();
    }
  }
}
