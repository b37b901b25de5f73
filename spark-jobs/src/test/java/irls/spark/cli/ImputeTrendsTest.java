package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Series that rise, repeat a time or go around a circle, and the spread between draws. */
class ImputeTrendsTest extends CommandTest {
  private final Draws draws = Draws.of(3, 0);

  private static LocalDate day(int step) {
    return LocalDate.of(2020, 1, 1).plusDays(step);
  }

  private static double rmse(double[] filled, double[] truth, IntPredicate isGap) {
    return Vectors.rootMeanSquare(
        IntStream.range(0, truth.length)
            .filter(isGap)
            .mapToDouble(i -> filled[i] - truth[i])
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({"20, 4, 0", "200, 30, 0", "240, 30, 3"})
  void aTrendIsCarriedIntoBothEnds(int steps, int lost, double cycle) {
    double[] truth =
        IntStream.range(0, steps)
            .mapToDouble(t -> 10 + t + cycle * Math.sin(t * Math.PI / 6) + 0.3 * draws.gaussian())
            .toArray();
    IntPredicate isGap = t -> t < lost / 2 || t >= steps - lost;
    Outcome outcome =
        irls(
                "impute",
                file(
                    "day,level",
                    steps,
                    t -> new Object[] {day(t), isGap.test(t) ? null : truth[t]}))
            .succeeded();
    List<Double> deviations = outcome.column("filled_sd", "level");

    assertThat(rmse(outcome.numbers("filled", "level"), truth, isGap)).isLessThan(1);
    assertThat(deviations.get(steps - 1)).isGreaterThan(deviations.get(steps - lost));
    assertThat(outcome.summary().has("hidden_error_end")).isTrue();
  }

  /**
   * The sales of 20 regions grow by 4% a year, and the three largest lack their last 10 of 30
   * years.
   */
  @Test
  void aGrowingPanelLeavesTheRangeOfItsValues() {
    Matrix sales =
        Matrix.of(
            20,
            30,
            (r, t) ->
                (20 + 9 * r) * Math.pow(1.04, t)
                    + 5 * Math.cos(r) * Math.sin(t)
                    + draws.gaussian());
    IntPredicate isGap = at -> at / 30 >= 17 && at % 30 >= 20;
    Function<IntPredicate, Path> table =
        isEmpty ->
            file(
                "region,year,sales",
                600,
                at ->
                    new Object[] {
                      "r" + at / 30, 1995 + at % 30, isEmpty.test(at) ? null : sales.data()[at]
                    });
    Path given = table.apply(isGap);

    assertThat(
            irls("complete", given, "--test", table.apply(isGap.negate()))
                .succeeded()
                .summary()
                .get("test_rmse")
                .asDouble())
        .isLessThan(3);
    assertThat(
            rmse(irls("impute", given).succeeded().numbers("filled", "sales"), sales.data(), isGap))
        .isLessThan(10);
  }

  /**
   * Five stations move together from day to day. The last row repeats day 3 of the first, without
   * its value.
   */
  @Test
  void aRepeatedTimeSharesItsStep() {
    double[] common = draws.gaussian(1, 200).data();
    IntUnaryOperator dayOf = i -> i == 1000 ? 3 : i % 200;
    double[] truth =
        IntStream.rangeClosed(0, 1000)
            .mapToDouble(i -> 10 + 3 * common[dayOf.applyAsInt(i)] + 0.3 * draws.gaussian())
            .toArray();
    IntPredicate isGap = i -> i == 1000 || i % 11 == 5;
    Outcome outcome =
        irls(
                "impute",
                file(
                    "day,station,v",
                    1001,
                    i ->
                        new Object[] {
                          day(dayOf.applyAsInt(i)),
                          "s" + i / 200 % 5,
                          isGap.test(i) ? null : truth[i]
                        }))
            .succeeded();

    assertThat(rmse(outcome.numbers("filled", "v"), truth, isGap.and(i -> i < 200 || i == 1000)))
        .isLessThan(0.5);
    assertThat(outcome.err()).contains("1 rows repeat the time");
  }

  /** The wind turns through north. The load also spans 0 to 360, but does not wrap. */
  @ParameterizedTest
  @CsvSource({"0, 360", "-3.141592653589793, 6.283185307179586"})
  void anAngleIsFilledAroundItsCircle(double origin, double period) throws IOException {
    double[] turns =
        IntStream.range(0, 400)
            .mapToDouble(
                t -> 0.4 * Math.sin(t / 3.0) * Math.cos(t / 40.0) + 0.01 * draws.gaussian())
            .toArray();
    double[] wind = Vectors.map(turns, turn -> origin + period * (turn - Math.floor(turn)));
    IntPredicate isGap = t -> t % 9 == 4;
    Path table =
        file(
            "day,wind,load",
            400,
            t ->
                new Object[] {
                  day(t),
                  isGap.test(t) ? null : wind[t],
                  t % 10 == 7 ? null : 180 + 179 * Math.sin(t / 9.0)
                });
    Outcome outcome = irls("impute", table).succeeded();
    double[] filled = outcome.numbers("filled", "wind");

    assertThat(outcome.out()).contains("Angles: 'wind'\n");
    // The plot is 300 pixels high, and a bar across north must not run through all of it.
    assertThat(
            Pattern.compile(
                    "<line x1=\"[^\"]+\" y1=\"([^\"]+)\" x2=\"[^\"]+\" y2=\"([^\"]+)\" stroke=\"rgb\\(213,94,0")
                .matcher(Files.readString(outcome.output().resolve("charts/series-2.svg")))
                .results()
                .mapToDouble(
                    bar ->
                        Math.abs(
                            Double.parseDouble(bar.group(1)) - Double.parseDouble(bar.group(2))))
                .max()
                .orElseThrow())
        .isLessThan(150);
    assertThat(IntStream.range(0, 400).filter(isGap))
        .allSatisfy(
            t ->
                assertThat(Math.IEEEremainder(filled[t] - wind[t], period))
                    .isCloseTo(0, within(period / 12)));
    assertThat(
            irls("impute", table, "--model", outcome.output())
                .succeeded()
                .numbers("filled", "wind"))
        .containsExactly(filled, within(1e-9));
  }

  /**
   * The other column carries no information, so the mean is as uncertain as that of the 300 given
   * values.
   */
  @Test
  void rubinsStandardErrorIsThatOfTheGivenValues() throws IOException {
    Path table =
        file(
            "a,b",
            2000,
            i -> new Object[] {i % 20 < 3 ? draws.gaussian() : null, draws.gaussian()});
    Path output = irls("impute", table, "--draws", 40, "--format", "csv").succeeded().output();
    double[] means = new double[40];
    for (int draw = 0; draw < means.length; draw++) {
      means[draw] =
          Files.readAllLines(output.resolve("draw_" + (draw + 1) + ".csv")).stream()
              .skip(1)
              .mapToDouble(line -> Double.parseDouble(line.substring(0, line.indexOf(','))))
              .average()
              .orElseThrow();
    }

    assertThat(Math.sqrt(1.0 / 2000 + StatUtils.variance(means)))
        .isCloseTo(1 / Math.sqrt(300), withinPercentage(25));
  }
}
