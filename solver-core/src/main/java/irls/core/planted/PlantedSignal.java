package irls.core.planted;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.NonlinearMeasurements;
import irls.core.nonlinear.PerturbedLinear;
import irls.core.nonlinear.PhaseRetrieval;
import irls.core.solve.Require;
import java.util.Arrays;
import org.apache.commons.rng.sampling.PermutationSampler;

/** A sparse vector and nonlinear measurements of it, as in chapter 3 of Sigl's dissertation. */
public record PlantedSignal(
    double[] truth, Matrix operator, double[] values, NonlinearMeasurements measurements) {
  /**
   * How a signal is drawn and measured.
   *
   * @param decay the ratio (kappa) of each non-zero magnitude to the one before; signs are random
   * @param noise the norm of Gaussian noise, as a share of the norm of the measurements
   * @param impulses the chance that a measurement gets a Gaussian impulse; together the impulses
   *     have the norm of the measurements
   */
  public record Design(
      int unknowns,
      int sparsity,
      double decay,
      double norm,
      int measurements,
      double noise,
      double impulses) {
    public Design {
      Require.between(
          "the sparsity", sparsity, 1, Require.atLeast("the number of unknowns", unknowns, 1));
      Require.between("the decay", decay, 1e-3, 1);
      Require.between("the norm", norm, 1e-25, 1e25);
      Require.between("the number of measurements", measurements, 1, (1 << 26) / (double) unknowns);
      Require.between("the noise", noise, 0, 1000);
      Require.between("the chance of an impulse", impulses, 0, 1);
    }

    private double[] signal(Draws draws) {
      int[] support = new PermutationSampler(draws.uniform(), unknowns, sparsity).sample();
      double[] values = new double[sparsity];
      Arrays.setAll(values, i -> Math.pow(decay, i) * (draws.uniform().nextBoolean() ? 1 : -1));
      return Vectors.spread(Vectors.times(norm / Vectors.norm(values), values), support, unknowns);
    }

    private double[] corrupt(double[] exact, Draws draws) {
      double[] pulses =
          Vectors.map(exact, y -> draws.uniform().nextDouble() < impulses ? draws.gaussian() : 0);
      double[] noisy = new Corruption(noise, 0).apply(exact, draws).values();
      double size = Vectors.norm(pulses);
      return Vectors.plus(noisy, size > 0 ? Vectors.norm(exact) / size : 0, pulses);
    }
  }

  /** Returns the intensities under Gaussian vectors. */
  public static PlantedSignal phaseRetrieval(Design design, long seed) {
    Draws draws = Draws.of(seed, 0);
    double[] truth = design.signal(draws);
    Matrix a = draws.gaussian(design.measurements, design.unknowns);
    double[] y = design.corrupt(Vectors.map(a.times(truth), v -> v * v), draws);
    return new PlantedSignal(truth, a, y, new PhaseRetrieval(a, y));
  }

  /** Returns A z + rho |z - truth|^2 sum(z), where A is Gaussian with columns of norm about 1. */
  public static PlantedSignal perturbedLinear(Design design, double rho, long seed) {
    Draws draws = Draws.of(seed, 0);
    double[] truth = design.signal(draws);
    Matrix a =
        draws
            .gaussian(design.measurements, design.unknowns)
            .times(1 / Math.sqrt(design.measurements));
    double[] y = design.corrupt(a.times(truth), draws);
    return new PlantedSignal(truth, a, y, new PerturbedLinear(a, rho, truth, y));
  }

  /** Returns the error as a share of the truth's norm; in phase retrieval, up to the sign. */
  public double relativeError(double[] estimate) {
    boolean flipped = measurements instanceof PhaseRetrieval && Vectors.dot(estimate, truth) < 0;
    return Vectors.norm(Vectors.plus(estimate, flipped ? 1 : -1, truth)) / Vectors.norm(truth);
  }
}
