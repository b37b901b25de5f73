package irls.core.planted;

import irls.core.linalg.Matrix;
import irls.core.operator.EntrySampling;
import irls.core.operator.FourierOperator;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import java.util.BitSet;

/**
 * The head phantom of Shepp and Logan, in Toft's contrast, seen on radial lines of its Fourier
 * transform: the test problem of Candès, Romberg and Tao.
 *
 * @param size the number of rows and of columns
 */
public record Phantom(int size, int lines) {
  /** Each ellipse's level, its two half axes, its centre, and its angle in degrees. */
  private static final double[][] ELLIPSES = {
    {1, .69, .92, 0, 0, 0},
    {-.8, .6624, .874, 0, -.0184, 0},
    {-.2, .11, .31, .22, 0, -18},
    {-.2, .16, .41, -.22, 0, 18},
    {.1, .21, .25, 0, .35, 0},
    {.1, .046, .046, 0, .1, 0},
    {.1, .046, .046, 0, -.1, 0},
    {.1, .046, .023, -.08, -.605, 0},
    {.1, .023, .023, 0, -.606, 0},
    {.1, .023, .046, .06, -.605, 0}
  };

  public Phantom {
    Require.between("the rows of a phantom", size, 4, 4096);
    Require.between("the number of lines", lines, 1, 4.0 * size);
  }

  /** Only the corruption depends on the seed. */
  public PlantedMatrix draw(Corruption corruption, long seed) {
    return PlantedMatrix.of(
        draws -> LowRankMatrix.of(image()), FourierOperator.real(frequencies()), corruption, seed);
  }

  public Matrix image() {
    return Matrix.of(
        size, size, (i, j) -> level(2.0 * j / (size - 1) - 1, 1 - 2.0 * i / (size - 1)));
  }

  private static double level(double u, double v) {
    double sum = 0;
    for (double[] ellipse : ELLIPSES) {
      double cos = Math.cos(Math.toRadians(ellipse[5]));
      double sin = Math.sin(Math.toRadians(ellipse[5]));
      double along = ((u - ellipse[3]) * cos + (v - ellipse[4]) * sin) / ellipse[1];
      double across = ((v - ellipse[4]) * cos - (u - ellipse[3]) * sin) / ellipse[2];
      sum += along * along + across * across <= 1 ? ellipse[0] : 0;
    }
    return sum;
  }

  /** Returns the frequencies nearest to evenly spread lines through 0, from edge to edge. */
  private EntrySampling frequencies() {
    BitSet seen = new BitSet();
    for (int line = 0; line < lines; line++) {
      double down = Math.sin(Math.PI * line / lines);
      double across = Math.cos(Math.PI * line / lines);
      double longer = Math.max(Math.abs(down), Math.abs(across));
      for (int t = 1 - size / 2; t < size / 2; t++) {
        seen.set(
            Math.floorMod((int) Math.rint(t * down / longer), size) * size
                + Math.floorMod((int) Math.rint(t * across / longer), size));
      }
    }
    return EntrySampling.at(size, size, seen.stream());
  }
}
