package irls.core.completion.variational;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.function.IntToDoubleFunction;

/**
 * The first column factors of variational IRLS: leading singular vectors of the entries, with
 * biases removed and busy rows and columns damped.
 *
 * <p>The damped entry is (z_ij - b_i - b_j) / (n_i n_j)^(1/4), where n is a member's number of
 * entries plus 10. A member travels as the row
 *
 * <pre>
 *   | basis vector | b    | n^(-1/4) |
 *     0              rank   rank + 1
 * </pre>
 */
final class SpectralStart {
  private static final int ITERATIONS = 3;
  private static final double PSEUDO_COUNT = 10;

  /** The root mean square, over the entries, of each starting factor. */
  private static final double SIZE = 0.3;

  /** A basis's Gram matrix, plain and with each member counted once for each of its entries. */
  private record Grams(Matrix plain, Matrix byEntry) implements Serializable {
    static Grams of(Links links, Matrix members) {
      Matrix basis = members.columnRange(0, members.columns() - 2);
      Matrix counted =
          Matrix.of(
              basis.rows(), basis.columns(), (j, a) -> links.pattern().length(j) * basis.get(j, a));
      return new Grams(basis.transposeTimes(basis), counted.transposeTimes(basis));
    }

    Grams plus(Grams other) {
      return new Grams(plain.plus(other.plain), byEntry.plus(other.byEntry));
    }
  }

  private SpectralStart() {}

  /** Returns the kept beliefs of the columns, which have no variance yet. */
  static Blocks<Matrix> of(
      Blocks<Links> rows, Blocks<Links> columns, int rank, long entries, long seed) {
    Blocks<Matrix> basis =
        columns.map(links -> links.random(rank, seed).beside(biasAndDamping(links, e -> 0)));
    Matrix whitening = Matrix.identity(rank);
    Grams grams = null;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Blocks<Matrix> previous = basis;
      Matrix mix = whitening;
      Blocks<Matrix> toRows = Links.send(columns, previous, members -> mixed(members, mix));
      Blocks<Matrix> ofRows = rows.zip(toRows, (links, partners) -> times(links, partners, true));
      Blocks<Matrix> toColumns = Links.send(rows, ofRows, members -> members);
      basis = columns.zip(toColumns, (links, partners) -> times(links, partners, false)).keep();
      grams = columns.sum(basis, Grams::of, Grams::plus);
      whitening = whitening(grams.plain());
      previous.release();
    }
    Matrix mix = resized(whitening, grams.byEntry().times(1.0 / entries));
    return basis.map(
        members ->
            mixed(members, mix)
                .columnRange(0, rank + 1)
                .beside(Matrix.zeros(members.rows(), rank + 1)));
  }

  /** Multiplies by the damped matrix. Columns take their biases first, and rows from the rest. */
  private static Matrix times(Links links, Matrix partners, boolean isRow) {
    Pattern pattern = links.pattern();
    int rank = partners.columns() - 2;
    double[] bias = partners.column(rank);
    double[] damping = partners.column(rank + 1);
    Matrix own = biasAndDamping(links, e -> isRow ? bias[pattern.column(e)] : 0);
    double[] damped = new double[pattern.size()];
    for (int i = 0; i < pattern.rows(); i++) {
      double ownBias = own.get(i, 0);
      double ownDamping = own.get(i, 1);
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        int j = pattern.column(e);
        damped[e] =
            (links.values()[e] - ownBias - bias[j])
                * ownDamping
                * damping[j]
                * Math.min(links.weight(e), 1);
      }
    }
    return pattern.times(damped, partners.columnRange(0, rank)).beside(own);
  }

  private static Matrix biasAndDamping(Links links, IntToDoubleFunction explained) {
    Pattern pattern = links.pattern();
    Matrix result = Matrix.zeros(pattern.rows(), 2);
    for (int i = 0; i < pattern.rows(); i++) {
      double sum = 0;
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        sum += (links.values()[e] - explained.applyAsDouble(e)) * Math.min(links.weight(e), 1);
      }
      double n = pattern.length(i) + PSEUDO_COUNT;
      result.set(i, 0, sum / n);
      result.set(i, 1, 1 / Math.sqrt(Math.sqrt(n)));
    }
    return result;
  }

  private static Matrix mixed(Matrix members, Matrix mix) {
    int rank = mix.rows();
    return members.columnRange(0, rank).times(mix).beside(members.columnRange(rank, rank + 2));
  }

  /**
   * Returns the triangle that orthonormalises a basis. The shift shrinks dependent vectors, which
   * would otherwise be rounding noise blown up, and differ with the number of blocks.
   */
  private static Matrix whitening(Matrix gram) {
    double shift = 1e-9 * gram.norm() + Double.MIN_NORMAL;
    return Cholesky.of(gram.plusDiagonal(shift)).orElseThrow().inverseFactor().transpose();
  }

  private static Matrix resized(Matrix whitening, Matrix meanSquares) {
    Matrix squares = whitening.transposeTimes(meanSquares.times(whitening));
    double floor = 1e-4 * squares.norm() / squares.rows() + Double.MIN_NORMAL;
    double[] diagonal = Matrix.of(1, squares.rows(), (i, a) -> squares.get(a, a)).data();
    return whitening.scaleColumns(
        Vectors.map(
            diagonal,
            square -> squares.norm() == 0 ? 0 : SIZE / Math.sqrt(Math.max(square, floor))));
  }
}
