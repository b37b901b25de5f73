package irls.core.structured;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.HoldOut;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A problem in the units in which {@link Girls} works: y has length 1, and the operator's columns
 * have equal lengths as far as the structures allow. Complex numbers, in X and in y, are
 * interleaved.
 *
 * @param scales multiply the unknowns, entry by entry, before the operator measures them
 * @param gramDiagonal that of A*A, with those scales
 * @param gain the mean eigenvalue of A A*
 * @param unit the length of the given y
 * @param kept 1 for each value that is fitted, and 0 for each that is held out
 * @param parts the numbers in an entry or a measurement: 1 if it is real, and 2 if it is complex
 * @param residualColumns those of the residual as a matrix
 */
record ScaledProblem(
    MeasurementOperator operator,
    double[] scales,
    double[] gramDiagonal,
    double gain,
    double unit,
    double[] values,
    double[] kept,
    int parts,
    List<Penalty> penalties,
    Optional<Penalty> onResidual,
    int residualColumns) {

  static ScaledProblem of(
      Measurements given,
      int parts,
      List<Penalty> penalties,
      Optional<Penalty> onResidual,
      int residualColumns) {
    double norm = Vectors.norm(given.values());
    double unit = norm > 0 ? norm : 1;
    UnaryOperator<Penalty> fitting = penalty -> parts == 1 ? penalty : penalty.complex();
    MeasurementOperator operator = given.operator();
    Matrix norms = Matrix.wrap(operator.rows(), operator.columns(), operator.columnNorms());
    double[] scales = scales(norms, penalties.stream().map(Penalty::structure).toList());
    double[] lengths = Vectors.times(scales, norms.data());
    return new ScaledProblem(
        operator,
        scales,
        Vectors.times(lengths, lengths),
        Vectors.dot(lengths, lengths) / given.values().length,
        unit,
        Vectors.times(1 / unit, given.values()),
        Vectors.map(given.values(), value -> 1),
        parts,
        penalties.stream().map(fitting).toList(),
        onResidual.map(fitting),
        residualColumns);
  }

  /**
   * Returns scales that equilibrate the columns. Any scales preserve zeros, but only those of the
   * form r(i) c(j) preserve a rank.
   */
  private static double[] scales(Matrix norms, List<Structure> structures) {
    if (!structures.stream().allMatch(Term::weighsXItself)) {
      return Vectors.map(norms.data(), norm -> 1);
    }
    if (structures.stream().allMatch(GroupSparsity.class::isInstance)) {
      return Vectors.reciprocals(norms.data(), 0);
    }
    // Sinkhorn's sweeps give all rows of X the same gain, and all columns.
    double[] ofRows = Vectors.reciprocals(norms.rowNorms(), 0);
    double[] ofColumns = {};
    for (int sweep = 0; sweep < 3; sweep++) {
      ofColumns = Vectors.reciprocals(norms.scaleRows(ofRows).columnNorms(), 0);
      ofRows = Vectors.reciprocals(norms.scaleColumns(ofColumns).rowNorms(), 0);
    }
    return Matrix.ofColumn(ofRows).timesTranspose(Matrix.ofColumn(ofColumns)).data();
  }

  ScaledProblem withValues(double[] others) {
    return new ScaledProblem(
        operator,
        scales,
        gramDiagonal,
        gain,
        unit,
        others,
        kept,
        parts,
        penalties,
        onResidual,
        residualColumns);
  }

  HoldOut holdOut(long seed) {
    return HoldOut.of(values, parts, onResidual.isPresent(), seed);
  }

  ScaledProblem without(HoldOut split) {
    double[] some = Vectors.spread(Vectors.select(kept, split.kept()), split.kept(), kept.length);
    return new ScaledProblem(
        operator,
        scales,
        gramDiagonal,
        gain,
        unit,
        values,
        some,
        parts,
        penalties,
        onResidual,
        residualColumns);
  }

  /**
   * A convex problem has a unique minimiser, which must not be replaced by a least-squares refit.
   */
  boolean isConvex() {
    return penalties.stream().allMatch(penalty -> penalty.p() >= 1);
  }

  int unknowns() {
    return scales.length;
  }

  Matrix shaped(double[] numbers) {
    return Matrix.wrap(operator.rows(), operator.columns(), numbers);
  }

  double[] apply(double[] x) {
    return operator.apply(shaped(Vectors.times(scales, x)));
  }

  double[] adjoint(double[] z) {
    return Vectors.times(scales, operator.adjoint(z).data());
  }

  double[] residual(Matrix x) {
    return Vectors.plus(values, -1, apply(x.data()));
  }

  /** Returns a residual as a matrix, with zeros for the measurements that are held out. */
  Matrix fitted(double[] residual) {
    int columns = residualColumns * parts;
    return Matrix.wrap(kept.length / columns, columns, Vectors.times(kept, residual));
  }

  double maxWeight() {
    return penalties.stream().mapToDouble(Penalty::weight).max().orElseThrow();
  }

  /** Returns X in the user's units. */
  Matrix unscaled(Matrix x) {
    return shaped(Vectors.times(unit, Vectors.times(scales, x.data())));
  }

  /** Returns the root mean square of a residual in the user's units. */
  double rootMeanSquare(double[] residual) {
    return unit * Vectors.rootMeanSquare(residual) * Math.sqrt(parts);
  }
}
