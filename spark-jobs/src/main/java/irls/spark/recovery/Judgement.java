package irls.spark.recovery;

import irls.core.linalg.Vectors;
import irls.core.solve.Validity;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Whether an estimate can be trusted and, if not, the likely cause and remedy.
 *
 * @param change the relative change of the estimate when some measurements are held out
 */
public record Judgement(Validity validity, double change, boolean hasOutliers) {
  /**
   * An estimate whose relative change is larger than this is mostly amplified noise. It counts as
   * failed, however well it predicts.
   */
  private static final double MAX_CHANGE = 0.5;

  /**
   * A residual is an outlier above this multiple of the median absolute residual. For Gaussian
   * noise that is eight standard deviations.
   */
  private static final double OUTLIER_FACTOR = 12;

  /**
   * Outliers are mentioned if they make up this share of the squared residual. Below it they do
   * little harm. The heavy tail of a photograph's spectrum reached a tenth.
   */
  private static final double OUTLIER_SHARE = 0.25;

  /**
   * Above this held-out error, the verdict suggests causes other than noise, since few instruments
   * are that noisy.
   */
  private static final double HIGH_ERROR = 0.2;

  Judgement(Validity validity, double change) {
    this(validity, change, false);
  }

  Judgement given(double[] residual) {
    double cut = OUTLIER_FACTOR * Vectors.largestAfter(residual, residual.length / 2);
    double[] outliers = Vectors.map(residual, r -> Math.abs(r) > cut ? r : 0);
    return new Judgement(
        validity,
        change,
        Vectors.dot(outliers, outliers) > OUTLIER_SHARE * Vectors.dot(residual, residual));
  }

  public Validity.Kind kind() {
    return change > MAX_CHANGE ? Validity.Kind.FAILED : validity.kind();
  }

  public boolean isRecovered() {
    return change <= MAX_CHANGE && validity.isRecovered();
  }

  public String sentence() {
    String outliers =
        hasOutliers
            ? " A few measurements are far off the fit; if they may be wrong, run girls with --robust."
            : "";
    return switch (kind()) {
      case EXACT ->
          "The recovery is exact: the estimate fits the measurements, with clearly fewer degrees of freedom.";
      case APPROXIMATE ->
          "The recovery is approximate: it predicts held-out measurements to within %s. %s is noise, or detail that the structure does not describe.%s%s"
              .formatted(
                  percent(validity.heldOutError()),
                  validity.interpolates()
                      ? "Up to that much"
                      : "About " + percent(validity.noise()),
                  validity.heldOutError() > HIGH_ERROR
                      ? " If the measurements are more precise than that, they are too few, or a given order is too low."
                      : "",
                  outliers);
      case UNDETERMINED ->
          "The recovery failed in part or whole: other matrices of the same structure fit just as well. A row or a column may have too few entries, the mean (frequency zero) may be unmeasured, or measurements may repeat each other. Add what is missing.";
      case FAILED -> "The recovery failed: " + cause() + outliers;
    };
  }

  private String cause() {
    if (validity.kind() != Validity.Kind.FAILED) {
      return "the estimate changes by %s when a few measurements are left out. It has probably fitted their noise; girls, which finds the noise, or a lower order would not."
          .formatted(percent(change));
    }
    String missed =
        "the estimate misses held-out measurements by %s, and those that it saw by %s. "
            .formatted(percent(validity.heldOutError()), percent(validity.residual()));
    return missed
        + (validity.residual() < validity.heldOutError() / 2
            ? "It has fitted their noise, or they are too few for this structure. Add measurements, or run girls with every --structure that X has."
            : "X may lack this structure, or have a higher order than was given, or the measurements are too few or too noisy. Check --structure and any order, or add measurements.");
  }

  private static String percent(double share) {
    return new BigDecimal(100 * share)
            .round(new MathContext(2))
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }
}
