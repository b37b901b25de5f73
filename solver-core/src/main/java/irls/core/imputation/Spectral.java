package irls.core.imputation;

import irls.core.completion.blocks.Moments;
import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fills series by IRLS in the frequency domain, after Guinness's imputation by periodic embedding.
 * The gaps of z minimise z' W z, where W is the inverse of the {@link Spectrum}. That is estimated
 * from the sheet itself, so nothing of a fit is kept.
 *
 * @param amounts which coordinates are numbers; the others are left to other models
 */
public record Spectral(double shrinkage, boolean[] amounts, int rounds) implements GapModel {
  private static final ConjugateGradient SOLVER = new ConjugateGradient(1e-2, 25);

  /** Unknown steps after the end keep it from joining the start. */
  private static final int PADDING = 8;

  /** A shorter series has no spectrum to speak of. */
  private static final int FEWEST_VALUES = 24;

  /** Values that are rarer among their rows fit a slow wave as well as the true one. */
  private static final double LEAST_SHARE = 0.01;

  /** More are filled in several lots, as the work grows with the square of their number. */
  static final int MOST_SERIES = 128;

  private record Series(int[] line, int coordinate, double[] values, Moments given) {
    long rows() {
      return IntStream.of(line).filter(row -> row >= 0).count();
    }
  }

  @Override
  public String label() {
    return "series";
  }

  @Override
  public boolean readsOtherRows() {
    return true;
  }

  @Override
  public Guess fill(Sheet sheet, Matrix z, long seed) {
    Guess guess = Guess.none(z);
    List<Series> all =
        Stream.of(sheet.isTimed() ? sheet.lines() : new int[0][])
            .flatMap(
                line ->
                    IntStream.range(0, z.columns())
                        .filter(a -> amounts[a])
                        .mapToObj(a -> series(line, z, a)))
            .filter(
                series ->
                    series.given.count() >= Math.max(FEWEST_VALUES, LEAST_SHARE * series.rows())
                        && series.given.deviation() > 0)
            .toList();
    int lots = (all.size() + MOST_SERIES - 1) / MOST_SERIES;
    for (int lot = 0; lot < lots; lot++) {
      fill(
          all.subList(lot * all.size() / lots, (lot + 1) * all.size() / lots),
          Draws.of(seed, sheet.rows().get(0).step() + lot),
          guess);
    }
    return guess;
  }

  private static Series series(int[] line, Matrix z, int coordinate) {
    double[] values = Sheet.along(line, z, coordinate);
    return new Series(
        line,
        coordinate,
        values,
        Moments.of(DoubleStream.of(values).filter(Double::isFinite).toArray()));
  }

  private void fill(List<Series> all, Draws draws, Guess guess) {
    int steps = all.get(0).values.length;
    Waves waves = new Waves(steps + PADDING);
    Matrix given =
        Matrix.of(
            all.size(),
            waves.length(),
            (s, t) ->
                t < steps
                    ? (all.get(s).values[t] - all.get(s).given.mean())
                        / all.get(s).given.deviation()
                    : Double.NaN);
    Guess own = solve(given, waves, draws);
    for (int s = 0; s < all.size(); s++) {
      Series series = all.get(s);
      double scale = series.given.deviation();
      for (int t = 0; t < steps; t++) {
        if (series.line[t] >= 0 && Double.isNaN(series.values[t])) {
          double mean = series.given.mean() + scale * own.means().get(s, t);
          guess.set(
              series.line[t],
              series.coordinate,
              mean,
              scale * scale * own.variances().get(s, t),
              mean + scale * own.scores().get(s, t));
        }
      }
    }
  }

  /**
   * Reweights from a draw of the gaps, since their means would pass for evidence. The draws also
   * give the variances.
   */
  private Guess solve(Matrix given, Waves waves, Draws draws) {
    int[] gaps = Guess.gaps(given.data());
    Matrix zeros = Matrix.zeros(given.rows(), given.columns());
    Matrix mean = firstGuess(given);
    Matrix scatter = zeros;
    Matrix means = zeros;
    Matrix variances = zeros.copy();
    Matrix blur = draws.gaussian(given.rows(), given.columns());
    int averaged = Math.max(1, rounds / 3);
    int varied = rounds - rounds / 3;
    for (int round = 0; round < rounds; round++) {
      Spectrum spectrum =
          new Spectrum(waves, mean.plus(scatter).plus(smoothing(round), blur), shrinkage);
      mean = solved(mean, gaps, spectrum, zeros);
      scatter = solved(zeros, gaps, spectrum, spectrum.noise(draws));
      if (round >= rounds - averaged) {
        means = means.plus(1.0 / averaged, mean);
      }
      if (round >= rounds - varied) {
        Vectors.add(variances.data(), 1.0 / varied, Vectors.times(scatter.data(), scatter.data()));
      }
    }
    return new Guess(means, variances, scatter);
  }

  /**
   * Returns the deviation of the white noise that is added for a round's spectrum. Without it,
   * series that have no noise would get weights that hold their first guess in place.
   */
  private static double smoothing(int round) {
    return Math.max(0.3 * Math.pow(0.5, round), 0.003);
  }

  /** Returns z with the gaps at which W z equals the force. */
  private static Matrix solved(Matrix start, int[] gaps, Spectrum spectrum, Matrix force) {
    Function<double[], Matrix> inGaps =
        x ->
            Matrix.wrap(
                start.rows(), start.columns(), Vectors.spread(x, gaps, start.data().length));
    double[] diagonal = IntStream.range(0, start.rows()).mapToDouble(spectrum::diagonal).toArray();
    double[] scales =
        IntStream.of(gaps).mapToDouble(at -> 1 / diagonal[at / start.columns()]).toArray();
    return start.plus(
        inGaps.apply(
            SOLVER
                .solve(
                    x -> Vectors.select(spectrum.weigh(inGaps.apply(x)).data(), gaps),
                    Vectors.select(force.minus(spectrum.weigh(start)).data(), gaps),
                    residual -> Vectors.times(residual, scales))
                .x()));
  }

  /**
   * What the series share, which a long gap in one cannot hide, plus each one's interpolated
   * remainder.
   */
  private static Matrix firstGuess(Matrix given) {
    double[] common =
        Interpolation.filled(
            IntStream.range(0, given.columns())
                .mapToDouble(
                    t ->
                        DoubleStream.of(given.column(t))
                            .filter(Double::isFinite)
                            .average()
                            .orElse(Double.NaN))
                .toArray());
    return Matrix.of(
        IntStream.range(0, given.rows())
            .mapToObj(
                s ->
                    Vectors.plus(
                        common, 1, Interpolation.filled(Vectors.plus(given.row(s), -1, common))))
            .toArray(double[][]::new));
  }
}
