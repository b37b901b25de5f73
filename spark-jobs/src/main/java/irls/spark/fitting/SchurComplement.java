package irls.spark.fitting;

import irls.core.completion.blocks.Blocks;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.Residuals;
import irls.spark.io.rows.Scan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The normal equations of the shared parameters, after each group's own parameters are eliminated.
 * A group contributes the Schur complement of its own block in [J r]' W [J r]. That is computed as
 * R' R, where R is the trailing block of the QR factor of sqrt(W) [J r] with the own columns first.
 *
 * @param system the sum [H g; g' s] of the complements, with the residuals in the last row and
 *     column
 * @param diagonal the diagonal of H before the elimination
 * @param freedom the number of rows minus the number of the groups' own free parameters
 */
record SchurComplement(Matrix system, double[] diagonal, double loss, long rows, long freedom)
    implements Serializable {
  /** The smoothing at which all weights are 1. */
  static final double UNWEIGHTED = Double.POSITIVE_INFINITY;

  static SchurComplement empty(int shared, double loss) {
    return new SchurComplement(
        Matrix.zeros(shared + 1, shared + 1), new double[shared], loss, 0, 0);
  }

  /** Sums the complements that a function gives for each fitted group of a {@link SharedFit}. */
  static SchurComplement sum(
      Scan fits, int shared, Blocks.Step<SharedGroup, Stream<SchurComplement>> each) {
    return fits.fold(
        rows ->
            SharedGroup.fitted(rows).flatMap(each).reduce(empty(shared, 0), SchurComplement::plus),
        SchurComplement::plus);
  }

  /** Reduces one group at its best parameters x, with the weights max(|r|, smoothing)^(p - 2). */
  static SchurComplement of(FitPlan held, Residuals model, double[] x, double smoothing) {
    double power = smoothing == UNWEIGHTED ? 0 : held.solver().p() - 2;
    DoubleUnaryOperator weight = r -> Math.pow(Math.max(Math.abs(r), smoothing), power);
    int[] own = held.bounds().inside(x);
    int shared = held.shared().length;
    double[] residuals = model.at(x);
    Matrix weighted =
        model
            .jacobian(x)
            .selectColumns(ArrayUtils.addAll(own, held.shared()))
            .beside(Matrix.ofColumn(residuals))
            .scaleRows(Vectors.map(residuals, r -> Math.sqrt(weight.applyAsDouble(r))));
    double[] norms = weighted.columnNorms();
    // A tiny ridge keeps a zero column from absorbing a direction of the shared columns.
    Matrix ridge =
        Matrix.of(own.length, weighted.columns(), (i, j) -> i == j ? 1e-12 * norms[j] + 1e-150 : 0);
    Matrix triangle = Qr.triangle(Matrix.stack(List.of(weighted, ridge)));
    return new SchurComplement(
        triangle
            .rowRange(own.length, triangle.rows())
            .columnRange(own.length, own.length + shared + 1)
            .transposeGram(),
        Vectors.map(
            Arrays.copyOfRange(norms, own.length, own.length + shared), norm -> norm * norm),
        held.loss(residuals),
        residuals.length,
        residuals.length - own.length);
  }

  SchurComplement plus(SchurComplement more) {
    return new SchurComplement(
        system.plus(more.system),
        Vectors.plus(diagonal, 1, more.diagonal),
        loss + more.loss,
        rows + more.rows,
        freedom + more.freedom);
  }

  /** Returns g. With the weights |r|^(p - 2), that is the gradient of the loss divided by p. */
  double[] gradient() {
    return Arrays.copyOf(system.row(diagonal.length), diagonal.length);
  }

  /** Returns sqrt(s), the norm of the weighted residuals after the elimination. */
  double residualNorm() {
    return Math.sqrt(system.get(diagonal.length, diagonal.length));
  }

  /** Returns H for some of the shared parameters, factored. */
  Optional<Cholesky> curvature(int[] some) {
    return some.length == 0
        ? Optional.empty()
        : Cholesky.of(system.selectRows(some).selectColumns(some));
  }

  /**
   * Returns the triangle R with R' R = H for some of the shared parameters, if the rows determine
   * them. They do not if a squared pivot is at the level of rounding: 1e-16 of its diagonal entry
   * before the elimination, or 1e-14 of that after it.
   */
  Optional<Matrix> triangle(int[] some) {
    if (some.length == 0) {
      return Optional.of(Matrix.zeros(0, 0));
    }
    return curvature(some)
        .map(factored -> factored.factor().transpose())
        .filter(
            r ->
                IntStream.range(0, some.length).allMatch(i -> isSignificant(r.get(i, i), some[i])));
  }

  private boolean isSignificant(double pivot, int j) {
    return pivot * pivot > Math.max(1e-16 * diagonal[j], 1e-14 * system.get(j, j));
  }
}
