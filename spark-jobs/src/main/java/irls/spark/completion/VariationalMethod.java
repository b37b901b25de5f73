package irls.spark.completion;

import irls.core.completion.BlockPosterior;
import irls.core.completion.Predictor;
import irls.core.completion.VariationalIrls;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.completion.CompletionModel.Members;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * {@link VariationalIrls} as a job.
 *
 * @param clip whether predictions stay within the range of the training values
 */
public record VariationalMethod(VariationalIrls solver, boolean clip) implements Method {
  public static final String NAME = "variational";

  @Override
  public Map<String, Object> settings() {
    return Map.of(
        "clip",
        clip,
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
        .map(posterior -> fit(data, course.names(), posterior));
  }

  private Fit fit(IndexedMatrix data, List<String> names, BlockPosterior posterior) {
    Predictor predictor = clip ? posterior.predictor() : posterior.predictor().unclipped();
    CompletionModel model =
        new CompletionModel(
            NAME,
            posterior.rowPrior().intercept().length - 1,
            predictor,
            data.meanWeight(),
            new Members(
                names.get(0),
                data.rows().ofBeliefs(posterior.rowBeliefs()),
                Optional.of(posterior.rowPrior())),
            new Members(
                names.get(1),
                data.columns().ofBeliefs(posterior.columnBeliefs()),
                Optional.of(posterior.columnPrior())));
    return new Fit(model, () -> posterior.trainRmse(predictor), Map.of());
  }
}
