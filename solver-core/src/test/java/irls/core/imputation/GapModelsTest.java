package irls.core.imputation;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.completion.blocks.Moments;
import irls.core.completion.variational.Sweeps;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every model of gaps promises. */
class GapModelsTest {
  private static final int WIDTH = 3;
  private static final Sheet WHOLE = sheet(240, i -> false);
  private static final Sheet SHEET = sheet(240, cell -> Draws.lot(1, cell) < 0.15);
  private static final List<Variable> VARIABLES =
      IntStream.range(0, WIDTH)
          .<Variable>mapToObj(
              j ->
                  Amount.asGiven(
                      Moments.of(
                          WHOLE.rows().stream().mapToDouble(row -> row.cells()[j]).toArray())))
          .toList();
  private static final Coding CODING = new Coding(VARIABLES, Bend.NONE);

  /** Two series, whose columns share a wave. */
  private static Sheet sheet(int rows, IntPredicate isGap) {
    return new Sheet(
        IntStream.range(0, rows)
            .mapToObj(
                i ->
                    new Observation(
                        i,
                        i % 2,
                        i / 2,
                        IntStream.range(0, WIDTH)
                            .mapToDouble(
                                j ->
                                    isGap.test(WIDTH * i + j)
                                        ? Double.NaN
                                        : (j + 1) * (i % 2 + Math.sin(i / 12.0))
                                            + 0.2 * Draws.lot(j + 2, i))
                            .toArray()))
            .toList());
  }

  static List<GapModel> models() {
    Matrix z = CODING.encode(SHEET);
    return List.of(
        LowRank.fit(z, new Sweeps(new Controls(50, 1e-3, 0), 2), 1, Listener.none()).estimate(),
        MixtureFit.of(z, CODING.amounts(), 4, MixtureFit.Budget.TRIAL, 0).orElseThrow(),
        Detrended.fit(new Interpolation(), List.of(SHEET), CODING, 0).orElseThrow(),
        Detrended.fit(GroupMeans.fit(SHEET, z), List.of(SHEET), CODING, 0).orElseThrow(),
        new Spectral(1, CODING.amounts(), 6));
  }

  @ParameterizedTest
  @MethodSource("models")
  void gapsAreFilledWellAndAlikeEachTimeAndTheInputIsUntouched(GapModel model) {
    Matrix z = CODING.encode(SHEET);
    int[] gaps = Guess.gaps(z.data());

    Guess guess = model.fill(SHEET, z, 1);

    Guess again = model.fill(SHEET, z, 1);
    double[] errors = Vectors.select(guess.means().minus(CODING.encode(WHOLE)).data(), gaps);
    assertThat(Vectors.rootMeanSquare(errors)).isLessThan(0.3);
    assertThat(DoubleStream.of(Vectors.select(guess.variances().data(), gaps)))
        .allMatch(variance -> variance > 0 && variance < 4);
    assertThat(Vectors.rootMeanSquare(Vectors.select(guess.scores().data(), gaps)))
        .isBetween(0.5, 2.0);
    assertThat(again.means().data()).isEqualTo(guess.means().data());
    assertThat(again.scores().data()).isEqualTo(guess.scores().data());
    assertThat(z.data()).isEqualTo(CODING.encode(SHEET).data());
  }

  @ParameterizedTest
  @MethodSource("models")
  void oneRowOrNoValueGivesAFiniteGuessOrNone(GapModel model) {
    for (Sheet sheet :
        List.of(
            sheet(1, cell -> cell == 1),
            sheet(60, cell -> true),
            sheet(60, cell -> cell % WIDTH == 0))) {
      Guess guess = model.fill(sheet, CODING.encode(sheet), 1);

      assertThat(Guess.gaps(CODING.encode(sheet).data()))
          .matches(
              gaps ->
                  IntStream.of(gaps)
                      .allMatch(
                          at ->
                              Double.isNaN(guess.means().data()[at])
                                  || Double.isFinite(
                                      guess.means().data()[at] + guess.variances().data()[at])));
    }
  }
}
