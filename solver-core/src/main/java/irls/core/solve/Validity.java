package irls.core.solve;

import irls.core.linalg.Vectors;
import java.util.Locale;

/**
 * Whether an estimate can be trusted. All errors are relative to the size of the measurements.
 *
 * @param residual the misfit of the measurements that were fitted
 * @param heldOutError the error on measurements that a second fit did not see. An exact answer
 *     needs no second fit, and repeats its residual here.
 */
public record Validity(Kind kind, double residual, double heldOutError) {
  public enum Kind {
    /** It fits, with clearly fewer degrees of freedom than there are measurements. */
    EXACT,
    /** It predicts held-out measurements, but not exactly. */
    APPROXIMATE,
    /** Other matrices of the same structure fit just as well. */
    UNDETERMINED,
    /** It does not predict held-out measurements. */
    FAILED;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Above this {@link #error}, an estimate counts as failed. On planted problems, too few
   * measurements nearly always give more, and noise of 30% gives less.
   */
  private static final double MAX_ERROR = 0.35;

  /** An estimate whose relative error or misfit exceeds this is no better than guessing 0. */
  private static final double MAX_NOISE = 0.9;

  /** An exact answer has at most this many degrees of freedom for each measurement. */
  private static final double MAX_FREEDOM_SHARE = 0.9;

  /**
   * Returns whether the measurements clearly outnumber the degrees of freedom, so that an exact fit
   * is no accident.
   */
  public static boolean isOverdetermined(double freedom, int measurements) {
    return freedom <= MAX_FREEDOM_SHARE * measurements;
  }

  public static Validity exact(double residual) {
    return new Validity(Kind.EXACT, residual, residual);
  }

  /**
   * Judges an estimate by its {@link #error}.
   *
   * @param baseline the held-out error of guessing 0, by which the errors are divided
   */
  public static Validity of(double residual, double heldOutError, double baseline) {
    double error =
        error(Vectors.relative(residual, baseline), Vectors.relative(heldOutError, baseline));
    return new Validity(error < MAX_ERROR ? Kind.APPROXIMATE : Kind.FAILED, residual, heldOutError);
  }

  /** Downgrades this to {@code UNDETERMINED} if the flag is set, unless it has already failed. */
  public Validity unless(boolean undetermined) {
    return undetermined && kind != Kind.FAILED
        ? new Validity(Kind.UNDETERMINED, residual, heldOutError)
        : this;
  }

  public boolean isRecovered() {
    return kind == Kind.EXACT || kind == Kind.APPROXIMATE;
  }

  /**
   * Estimates the noise level, including whatever else the structure cannot explain. If the degrees
   * of freedom are a share f of the measurements, the residual is the noise times sqrt(1 - f), and
   * the held-out error is the noise over sqrt(1 - f). So the noise is their geometric mean. Of an
   * estimate that {@link #interpolates}, only the held-out error is known, which is an upper bound.
   */
  public double noise() {
    return interpolates() ? heldOutError : Math.sqrt(residual * heldOutError);
  }

  /** Returns whether the fit has so many degrees of freedom that it reproduces any noise too. */
  public boolean interpolates() {
    return residual < (1 - MAX_FREEDOM_SHARE) * heldOutError;
  }

  /**
   * Returns the part of the held-out error that is not noise, relative to the noiseless signal.
   * Where the noise is nearly all there is, nothing has been recovered.
   */
  private static double error(double residual, double heldOutError) {
    double noise = residual * heldOutError;
    return Math.max(residual, heldOutError) > MAX_NOISE
        ? 1
        : Math.sqrt(Math.max(0, heldOutError * heldOutError - noise) / (1 - noise));
  }
}
