package irls.core.structured;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.planted.Corruption;
import irls.core.planted.Ensemble;
import irls.core.planted.PlantedMatrix;
import irls.core.planted.SparseModel;
import irls.core.solve.LowRankMatrix;
import irls.core.sparse.Regularizer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ArberTest {
  private static final Weights HALVES = new Weights.Given(0.5, 0.5);

  private record Mean(double error, double nonZero) {}

  /** The setting of Riedl's Figure 5.2, at 480 measurements. */
  private static Mean onNoisyComponents(Arber solver) {
    List<Mean> trials =
        IntStream.range(0, 4)
            .parallel()
            .mapToObj(
                seed -> {
                  SparseModel model = SparseModel.components(16, 100, 5, 10, false).withNorm(10);
                  PlantedMatrix planted =
                      PlantedMatrix.of(model, Ensemble.GAUSSIAN, 480, new Corruption(0.3, 0), seed);
                  LowRankMatrix x = solver.solve(planted.measurements()).estimate().matrix();
                  return new Mean(
                      planted.relativeError(x),
                      (double) Arrays.stream(x.right().data()).filter(v -> v != 0).count());
                })
            .toList();
    return new Mean(
        trials.stream().mapToDouble(Mean::error).sum() / 4,
        trials.stream().mapToDouble(Mean::nonZero).sum() / 4);
  }

  @Test
  @Tag("long")
  void reachesTheNoiseLevelWithGivenOrChosenWeights() {
    Arber given = Arber.ofRank(5).withWeights(HALVES);
    Mean atlas = onNoisyComponents(given);
    Mean hard =
        onNoisyComponents(
            given.withPenalties(Regularizer.power(2), Regularizer.power(0)).withMultilevel(true));

    assertThat(atlas.error()).isLessThan(0.34);
    assertThat(hard.error()).isLessThan(atlas.error() + 0.03);
    assertThat(hard.nonZero()).isLessThan(atlas.nonZero());
    assertThat(onNoisyComponents(Arber.ofRank(5)).error()).isLessThan(0.34);
    assertThat(onNoisyComponents(Arber.ofRank(5).withWeights(new Weights.ForNoise(0.29))).error())
        .isLessThan(0.34);
  }

  @Test
  void theConstrainedFormsKeepTheirConstraints() {
    PlantedMatrix planted =
        PlantedMatrix.of(
            SparseModel.components(6, 40, 1, 5, true).withNorm(10),
            Ensemble.GAUSSIAN,
            80,
            new Corruption(0.05, 0),
            1);
    Arber arber = Arber.ofRank(1).withWeights(new Weights.Given(0.1, 0.1)).withProximal(0.01);

    LowRankMatrix positive =
        arber
            .withPenalties(Regularizer.power(2), Regularizer.power(1).nonNegative())
            .solve(planted.measurements())
            .estimate()
            .matrix();
    LowRankMatrix few =
        arber
            .withPenalties(Regularizer.power(2), Regularizer.bestTerms(5))
            .solve(planted.measurements())
            .estimate()
            .matrix();

    assertThat(Arrays.stream(positive.right().data()).min().orElseThrow()).isZero();
    assertThat(Arrays.stream(few.right().data()).filter(v -> v != 0).count()).isEqualTo(5);
    assertThat(List.of(positive, few))
        .allSatisfy(x -> assertThat(planted.relativeError(x)).isLessThan(0.05));
  }

  @Test
  void powerFactorizationFindsBothSupportsAndTheScale() {
    PlantedMatrix planted =
        PlantedMatrix.of(
            SparseModel.joint(30, 25, 2, 6, 5), Ensemble.GAUSSIAN, 130, Corruption.NONE, 1);
    SparsePowerFactorization solver =
        SparsePowerFactorization.ofRank(2).withRowSparsity(6).withColumnSparsity(5);

    assertThat(planted.relativeError(solver.solve(planted.measurements()).estimate()))
        .isLessThan(1e-8);
  }
}
