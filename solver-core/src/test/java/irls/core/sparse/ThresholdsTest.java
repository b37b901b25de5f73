package irls.core.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Draws;
import irls.core.linalg.Vectors;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** Every thresholding operator against brute-force minimisation. */
class ThresholdsTest {

  @Provide
  Arbitrary<Double> exponents() {
    return Arbitraries.oneOf(
        Arbitraries.of(0.0, 0.5, 2.0 / 3, 1.0, 2.0), Arbitraries.doubles().between(0, 2));
  }

  @Property(seed = "1", tries = 600)
  void noPointOfAFineGridBeatsAPowerThreshold(
      @ForAll("exponents") double q,
      @ForAll @DoubleRange(min = -5, max = 5) double z,
      @ForAll @DoubleRange(max = 4) double weight,
      @ForAll boolean nonNegative) {
    DoubleUnaryOperator cost =
        x ->
            nonNegative && x < 0
                ? Double.POSITIVE_INFINITY
                : (x - z) * (x - z) + (x == 0 ? 0 : weight * Math.pow(Math.abs(x), q));
    Regularizer penalty = nonNegative ? Regularizer.power(q).nonNegative() : Regularizer.power(q);

    double found = penalty.threshold(new double[] {z}, weight)[0];

    double least =
        IntStream.rangeClosed(-10_000, 10_000)
            .mapToDouble(i -> i / 2000.0)
            .map(cost)
            .min()
            .orElseThrow();
    assertThat(cost.applyAsDouble(found)).isLessThanOrEqualTo(least + 1e-12);
  }

  @Property(seed = "2")
  void noSupportBeatsTheBestTerms(
      @ForAll @IntRange(min = 1, max = 7) int count,
      @ForAll @IntRange(min = 1, max = 3) int width,
      @ForAll boolean nonNegative,
      @ForAll long seed) {
    double[] z = Draws.of(seed, 0).gaussian(6, width).data();
    Regularizer penalty =
        nonNegative
            ? Regularizer.bestGroups(count, width).nonNegative()
            : Regularizer.bestGroups(count, width);

    double[] best =
        IntStream.range(0, 1 << 6)
            .filter(groups -> Integer.bitCount(groups) <= count)
            .mapToObj(
                groups ->
                    IntStream.range(0, z.length)
                        .mapToDouble(
                            i ->
                                (groups >> (i / width) & 1) == 0 || (nonNegative && z[i] < 0)
                                    ? 0
                                    : z[i])
                        .toArray())
            .min(Comparator.comparingDouble(x -> Vectors.norm(Vectors.plus(x, -1, z))))
            .orElseThrow();

    assertThat(penalty.threshold(z, 0)).containsExactly(best);
  }
}
