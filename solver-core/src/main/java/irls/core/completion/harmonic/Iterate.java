package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * An iterate of HM-IRLS: X = left right' + a sparse part at the seen entries. It is never formed,
 * only multiplied.
 *
 * @param source the kept blocks that the parts are computed from, released with them
 * @param unit the data's value that 1 stands for in the iterate
 * @param passes the passes over the entries that it took
 */
record Iterate(BlockMatrix matrix, Blocks<Part> parts, Blocks<?> source, double unit, int passes) {

  /** Some rows of X, and by how much left right' misses their entries. */
  record Part(Matrix left, Matrix right, double[] sparse, double[] misfit) implements Serializable {

    Matrix times(EntryBlock block, Matrix v) {
      return left.times(right.transposeTimes(v)).plus(block.pattern().times(sparse, v));
    }

    Matrix transposeTimes(EntryBlock block, Matrix u) {
      Matrix ofSparse = block.pattern().transposeTimes(sparse, right.rows(), u);
      return right.times(left.transposeTimes(u)).plus(ofSparse);
    }
  }

  /**
   * R and X'Q, where X V = Q R over some rows. Two of these merge as in a tall-skinny QR, so one
   * pass orthonormalises between its two products: X'X V would square the condition number.
   */
  private record Projection(Matrix r, Matrix image, double squaredMisfit) implements Serializable {

    static Projection of(EntryBlock block, Part part, Matrix v) {
      Qr qr = Qr.of(part.times(block, v));
      double squares = Vectors.dot(part.misfit(), part.misfit());
      return new Projection(qr.r(), part.transposeTimes(block, qr.q()), squares);
    }

    Projection plus(Projection other) {
      Qr qr = Qr.of(Matrix.stack(List.of(r, other.r)));
      Matrix joint = image.beside(other.image).times(qr.q());
      return new Projection(qr.r(), joint, squaredMisfit + other.squaredMisfit);
    }
  }

  /** Returns the seen entries, clipped if the fit is robust, with zeros elsewhere. */
  static Iterate start(BlockMatrix matrix, MisfitScale misfitScale) {
    double unit = unit(matrix);
    int columns = matrix.columns().size();
    Blocks<Part> parts =
        matrix
            .blocks()
            .map(
                block -> {
                  double[] y = Vectors.map(block.values(), value -> value / unit);
                  Matrix left = Matrix.zeros(block.pattern().rows(), 0);
                  return new Part(left, Matrix.zeros(columns, 0), misfitScale.clip(y), y);
                });
    return of(matrix, parts.keep());
  }

  /**
   * Returns the least-squares fit with the given right factor, plus its misfit at the seen entries.
   */
  static Iterate fittedTo(BlockMatrix matrix, Matrix right, MisfitScale misfitScale) {
    double unit = unit(matrix);
    Matrix v = Qr.of(right).q();
    Matrix zero = Matrix.zeros(v.rows(), v.columns());
    Blocks<Part> parts =
        matrix
            .blocks()
            .map(
                block -> {
                  Part fit =
                      RowSystems.fittedTo(block, unit, v).iterate(block, zero, v.beside(zero));
                  return new Part(
                      fit.left(), fit.right(), misfitScale.clip(fit.misfit()), fit.misfit());
                });
    return of(matrix, parts.keep());
  }

  static Iterate of(BlockMatrix matrix, Blocks<Part> kept) {
    return new Iterate(matrix, kept, kept, unit(matrix), 0);
  }

  static double unit(BlockMatrix matrix) {
    return matrix.values().rootMeanSquare();
  }

  /** Runs subspace iterations from an orthonormal basis of the shorter side. */
  Spectrum spectrum(Matrix basis, int iterations) {
    Spectrum spectrum = improve(basis, 1);
    while (spectrum.passes() < iterations) {
      spectrum = improve(spectrum.right(), spectrum.passes() + 1);
    }
    return spectrum;
  }

  private Spectrum improve(Matrix v, int passes) {
    Projection all =
        matrix
            .blocks()
            .sum(parts, (block, part) -> Projection.of(block, part, v), Projection::plus);
    Svd svd = Svd.of(all.image());
    double misfit = Math.sqrt(all.squaredMisfit() / matrix.values().count());
    return new Spectrum(svd.values(), svd.u(), misfit, passes);
  }

  /** Returns X V V' in the data's units. */
  BlockFactors truncate(Spectrum leading) {
    Matrix scaled = leading.right().times(unit);
    Blocks<Matrix> left = matrix.blocks().zip(parts, (block, part) -> part.times(block, scaled));
    return new BlockFactors(matrix, left, leading.right());
  }

  void release() {
    parts.release();
    source.release();
  }
}
