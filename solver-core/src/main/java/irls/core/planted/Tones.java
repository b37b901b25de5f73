package irls.core.planted;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.operator.ComplexMatrix;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A sum of complex tones, of which some samples are seen. Frequencies and phases are uniform, so
 * two tones may be arbitrarily close. Amplitudes are 1 + 10^(u / 2) for uniform u, as in Cai, Wang
 * and Wei's experiments.
 */
public record Tones(int samples, int tones, int seen) {
  public Tones {
    Require.between("the number of samples", samples, 2, 1 << 24);
    Require.between("the number of tones", tones, 1, Math.floor(samples / 2.0));
    Require.between("the number of measurements", seen, 1, samples);
  }

  /** Returns the problem {@linkplain irls.core.operator.ComplexMeasurements#embed embedded}. */
  public PlantedMatrix draw(Corruption corruption, long seed) {
    UniformRandomProvider random = Draws.of(seed, 1).uniform();
    double[] real = new double[samples];
    double[] imaginary = new double[samples];
    for (int tone = 0; tone < tones; tone++) {
      double frequency = random.nextDouble();
      double phase = random.nextDouble();
      double amplitude = 1 + Math.pow(10, random.nextDouble() / 2);
      for (int t = 0; t < samples; t++) {
        real[t] += amplitude * Math.cos(2 * Math.PI * (frequency * t + phase));
        imaginary[t] += amplitude * Math.sin(2 * Math.PI * (frequency * t + phase));
      }
    }
    return PlantedMatrix.complex(
        LowRankMatrix.of(
            new ComplexMatrix(Matrix.ofColumn(real), Matrix.ofColumn(imaginary)).embed()),
        Ensemble.COMPLETION.complex(new Ensemble.Size(samples, 1, seen, 0), Draws.of(seed, 2)),
        corruption,
        seed);
  }
}
