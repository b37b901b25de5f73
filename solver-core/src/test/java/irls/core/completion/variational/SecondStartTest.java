package irls.core.completion.variational;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.completion.harmonic.BlockFactors;
import irls.core.planted.Corruption;
import irls.core.planted.LowRankModel;
import irls.core.planted.PlantedMatrix;
import irls.core.solve.Result;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecondStartTest {
  private static PlantedMatrix planted(int rank, double oversampling, double noise, long seed) {
    LowRankModel model = LowRankModel.of(1000, 600, rank).withCondition(1);
    return PlantedMatrix.uniform(
        model, model.measurements(oversampling), new Corruption(noise, 0), seed);
  }

  private static Result<BlockFactors> propagate(PlantedMatrix planted) {
    return SecondStart.propagate(planted.entries().inBlocks(1), 0);
  }

  /** The start of HM-IRLS waits 40 sweeps for further progress, which would double a fit's time. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void itEndsOnceTheErrorsHaveSettled(long seed) {
    PlantedMatrix planted = planted(2, 4, 0.3, seed);
    Result<BlockFactors> found = propagate(planted);

    assertThat(found.iterations()).isLessThan(30);
    assertThat(planted.relativeError(found.estimate().collect())).isLessThan(0.3);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void itWaitsForFactorsThatEmergeSlowly(long seed) {
    PlantedMatrix planted = planted(10, 1.2, 0.03, seed);

    assertThat(planted.relativeError(propagate(planted).estimate().collect())).isLessThan(0.3);
  }
}
