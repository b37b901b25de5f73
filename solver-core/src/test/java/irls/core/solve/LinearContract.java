package irls.core.solve;

import irls.core.linalg.Vectors;
import irls.core.operator.Measurements;
import irls.core.planted.Corruption;
import irls.core.planted.Ensemble;
import irls.core.planted.LowRankModel;
import irls.core.planted.PlantedMatrix;

/** The contract on Gaussian measurements of a matrix of rank 2. */
public abstract class LinearContract extends SolverContract<Measurements, LowRankMatrix> {

  @Override
  protected Measurements problem(int rows, int columns, double scale) {
    LowRankModel model =
        LowRankModel.of(rows, columns, Math.min(2, Math.min(rows, columns))).withCondition(2);
    Measurements exact =
        PlantedMatrix.of(
                model, Ensemble.GAUSSIAN, Math.max(1, rows * columns * 4 / 5), Corruption.NONE, 1)
            .measurements();
    return new Measurements(exact.operator(), Vectors.times(scale, exact.values()));
  }

  @Override
  protected double[] data(Measurements problem) {
    return Vectors.join(problem.values(), problem.operator().toMatrix().data());
  }

  @Override
  protected double[] values(LowRankMatrix estimate) {
    return estimate.toDense().data();
  }
}
