package irls.spark.fitting;

import irls.core.linalg.Draws;
import irls.core.linalg.Vectors;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.sampling.PermutationSampler;

/** Finds what speaks against a curve that is a minimum, and yet does not follow its data. */
final class Doubts {
  /** A parameter must gain so much of the noise's loss, as in Akaike's criterion. */
  private static final double GAIN = 2;

  /**
   * Neighbouring residuals form a pattern if their correlation is so many standard errors above
   * this.
   */
  private static final double CORRELATION = 0.3;

  private static final double STANDARD_ERRORS = 2;

  /**
   * A residual counts as at most so many scales at p = 1, so that outliers neither hide nor make a
   * pattern.
   */
  private static final double CLIP = 2;

  /** A pattern below this share of the response's variation would not show in a chart. */
  private static final double VISIBLE = 0.02;

  private Doubts() {}

  /** Takes the residuals that so many free parameters have left, and their scale. */
  static Optional<String> of(
      FitPlan plan, Curve curve, double[] residuals, int free, double scale) {
    List<String> predictors = curve.formula().predictors();
    if (predictors.isEmpty() || residuals.length <= free) {
      return Optional.empty();
    }
    double p = plan.solver().p();
    double[] ofConstant = curve.residualsOf(level(curve, p));
    if (plan.loss(ofConstant) - plan.loss(residuals)
        < GAIN * Math.max(1, free) * Math.pow(scale, p)) {
      return Optional.of("the curve explains no more than a constant");
    }
    if (scale < VISIBLE * StatUtils.mean(Vectors.map(ofConstant, Math::abs))) {
      return Optional.empty();
    }
    // Least squares is drawn to its outliers, so without them the others would seem a pattern.
    double most = CLIP / (2 - p);
    double[] clipped = Vectors.map(residuals, r -> Math.max(-most, Math.min(most, r / scale)));
    return predictors.stream()
        .filter(
            name ->
                correlation(clipped, curve.column(name))
                    > CORRELATION + STANDARD_ERRORS / Math.sqrt(clipped.length))
        .findFirst()
        .map(name -> "the residuals follow a pattern along " + name);
  }

  /** Returns a constant that is near the best one. */
  private static double level(Curve curve, double p) {
    double[] response = curve.response();
    return p < 2
        ? StatUtils.percentile(response, 50)
        : curve
            .weights()
            .map(w -> new Mean().evaluate(response, Vectors.times(w, w)))
            .orElseGet(() -> StatUtils.mean(response));
  }

  /** Returns that of neighbours along a predictor, from the statistic of Durbin and Watson. */
  private static double correlation(double[] residuals, double[] along) {
    double[] ordered = residuals;
    if (!MathArrays.isMonotonic(along, MathArrays.OrderDirection.INCREASING, true)) {
      // Rows with the same predictor must not keep an order that something else has given them.
      int[] shuffled =
          new PermutationSampler(Draws.of(0, 0).uniform(), along.length, along.length).sample();
      ordered = Vectors.select(residuals, shuffled);
      MathArrays.sortInPlace(Vectors.select(along, shuffled), ordered);
    }
    double steps = 0;
    for (int i = 1; i < ordered.length; i++) {
      steps += (ordered[i] - ordered[i - 1]) * (ordered[i] - ordered[i - 1]);
    }
    return 1 - steps / (2 * Vectors.dot(ordered, ordered));
  }
}
