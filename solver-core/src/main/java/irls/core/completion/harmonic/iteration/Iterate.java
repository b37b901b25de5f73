package irls.core.completion.harmonic.iteration;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.ShortSide;
import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Svd;
import irls.core.linalg.SvdRoute;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * An iterate of HM-IRLS: X = left right' + S, where S is sparse and has the pattern of the entries.
 * It is never formed, only multiplied.
 *
 * @param right an array of the short side
 * @param kept the blocks behind both
 */
public record Iterate(ShortSide side, Blocks<RowPart> parts, Blocks<Matrix> right, Kept kept)
    implements Kept.Holder {
  /** Some rows of X, and by how much left right' misses their entries. */
  public record RowPart(Matrix left, double[] sparse, double[] misfit) implements Serializable {
    /** Returns X V, given V's rows for the partners, and right'V. */
    Matrix times(SparseRows entries, Matrix v, Matrix inner) {
      return left.times(inner).plus(entries.pattern().times(sparse, v));
    }
  }

  /** R and left'Q, where X V = Q R over some rows. Two of these merge as in a tall-skinny QR. */
  private record TallProjection(
      Matrix r, Matrix ofLeft, double squaredMisfit, MagnitudeHistogram magnitudes)
      implements Serializable {
    TallProjection plus(TallProjection other) {
      Qr qr = Qr.of(Matrix.stack(List.of(r, other.r)));
      return new TallProjection(
          qr.r(),
          ofLeft.beside(other.ofLeft).times(qr.q()),
          squaredMisfit + other.squaredMisfit,
          magnitudes.plus(other.magnitudes));
    }

    /**
     * Returns X'Q = right (left'Q) + (S'X V) / R. Only S is multiplied by X V, and X'X V would
     * square the condition number.
     */
    Matrix image(Matrix right, Matrix ofSparse) {
      double[] inverseNorms = Vectors.reciprocals(r.columnNorms(), 0);
      Svd svd = SvdRoute.LAPACK.of(r.scaleColumns(inverseNorms));
      Matrix inverse =
          svd.v()
              .scaleRows(inverseNorms)
              .scaleColumns(Vectors.reciprocals(svd.values(), DEPENDENT))
              .timesTranspose(svd.u());
      return right.times(ofLeft).plus(ofSparse.times(inverse));
    }
  }

  /** Unit vectors whose singular value is below this are dependent. */
  private static final double DEPENDENT = 1e-12;

  /** Returns the seen entries, clipped if the fit is robust, with zeros elsewhere. */
  static Iterate start(ShortSide side, MisfitScale misfitScale) {
    double unit = unit(side);
    SparseSampling sparseness = SparseSampling.of(side.matrix());
    return of(
        side,
        side.entries()
            .map(
                block -> {
                  double[] y = Vectors.map(block.values(), value -> value / unit);
                  return new RowPart(
                      Matrix.zeros(block.pattern().rows(), 0),
                      sparseness.clip(misfitScale.clip(y)),
                      y);
                }),
        side.ranges().map(range -> Matrix.zeros(range[1] - range[0], 0)),
        Kept.NOTHING);
  }

  /**
   * Returns the least-squares fit with the given right factor, plus its misfit at the seen entries.
   */
  static Iterate fittedTo(ShortSide side, Blocks<Matrix> right, MisfitScale misfitScale) {
    double unit = unit(side);
    TallSvd<Void> basis = TallSvd.of(side, right);
    return of(
        side,
        side.toRows(
            side.entries(),
            basis.vectors(),
            (block, same, v) -> {
              RowPart fit = RowSystems.unweighted(block, unit, v).leastSquares(block, v);
              return new RowPart(fit.left(), misfitScale.clip(fit.misfit()), fit.misfit());
            }),
        basis.vectors(),
        basis.kept());
  }

  /**
   * Returns an estimate plus its misfit at the seen entries, and takes over the blocks behind it.
   */
  public static Iterate of(TallFactors estimate, MisfitScale misfitScale, Kept sources) {
    ShortSide side = estimate.side();
    double unit = unit(side);
    Blocks<RowPart> parts =
        side.toRows(
            estimate.left(),
            estimate.right(),
            (block, rows, partners) -> {
              double[] misfit =
                  Vectors.times(
                      1 / unit,
                      Vectors.plus(block.values(), -1, block.pattern().sample(rows, partners)));
              return new RowPart(rows.times(1 / unit), misfitScale.clip(misfit), misfit);
            });
    return of(side, parts, estimate.right(), sources);
  }

  /** Keeps the parts, and takes over the blocks that the iterate is derived from. */
  static Iterate of(ShortSide side, Blocks<RowPart> parts, Blocks<Matrix> right, Kept sources) {
    Blocks<RowPart> kept = parts.keep();
    return new Iterate(side, kept, right, Kept.all(sources, kept));
  }

  /** Returns the data's value that 1 stands for in an iterate. */
  public static double unit(ShortSide side) {
    return side.matrix().values().rootMeanSquare();
  }

  /** Returns right'V. */
  Matrix inner(Blocks<Matrix> v) {
    return right.sum(v, Matrix::transposeTimes, Matrix::plus);
  }

  /** Makes one subspace iteration, in one pass over the entries. */
  Spectrum spectrum(Blocks<Matrix> basis, boolean withMagnitudes) {
    Matrix inner = inner(basis);
    Blocks<ShortSide.Sums<TallProjection>> sums =
        side.pass(
            parts,
            basis,
            (block, part, v) -> {
              Matrix product = part.times(block, v, inner);
              Qr qr = Qr.of(product);
              return new ShortSide.Sums<>(
                  block.pattern().transposeTimes(part.sparse(), v.rows(), product),
                  new TallProjection(
                      qr.r(),
                      part.left().transposeTimes(qr.q()),
                      Vectors.dot(part.misfit(), part.misfit()),
                      withMagnitudes
                          ? MagnitudeHistogram.of(part.misfit(), 1)
                          : MagnitudeHistogram.NONE));
            },
            TallProjection::plus);
    TallSvd<TallProjection> svd =
        TallSvd.withTotal(
            side,
            right.zip(
                sums,
                (own, found) ->
                    new ShortSide.Sums<>(
                        found.total().image(own, found.columns()), found.total())));
    double misfit = Math.sqrt(svd.total().squaredMisfit() / side.matrix().values().count());
    return new Spectrum(
        new Spectrum.Figures(svd.values(), misfit, svd.total().magnitudes()),
        svd.vectors(),
        svd.kept());
  }

  /** Returns X V V' in the data's units. */
  TallFactors truncate(Blocks<Matrix> v, int rank) {
    Matrix inner = inner(v);
    double unit = unit(side);
    return new TallFactors(
        side,
        rank,
        side.toRows(
            parts, v, (block, part, partners) -> part.times(block, partners, inner).times(unit)),
        v);
  }
}
