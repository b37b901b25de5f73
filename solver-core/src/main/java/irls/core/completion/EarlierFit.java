package irls.core.completion;

import irls.core.completion.blocks.Blocks;
import irls.core.linalg.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A model of other entries, from which a solver can start. Internal, like {@link Blocks}.
 *
 * @param rows for each of the present rows, in their blocks; a new one has its prior, or zeros
 * @param columns likewise
 */
public record EarlierFit(
    int rank,
    Predictor predictor,
    Supplier<Blocks<List<Belief>>> rows,
    Supplier<Blocks<List<Belief>>> columns,
    Optional<Prior> rowPrior,
    Optional<Prior> columnPrior) {
  EarlierFit transpose() {
    return new EarlierFit(rank, predictor, columns, rows, columnPrior, rowPrior);
  }

  Matrix columnFactors() {
    return Matrix.of(
        columns.get().collect().stream()
            .flatMap(List::stream)
            .map(Belief::factors)
            .toArray(double[][]::new));
  }
}
