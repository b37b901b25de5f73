package irls.core.sparse;

import irls.core.linalg.LinearMap;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.MeasurementOperator;

/**
 * The operator Phi D on the unknowns z, where X = D z. With D from {@link #toUnitLength}, the units
 * of Phi's columns do not matter to a method that compares the sizes of entries.
 */
record ScaledColumns(MeasurementOperator operator, LinearMap map, double[] scales) {
  /** A column of zeros stays, and its entry of X is 0. */
  static ScaledColumns toUnitLength(MeasurementOperator operator) {
    double[] scales = Vectors.reciprocals(operator.columnNorms(), 0);
    LinearMap given = operator.asMap();
    return new ScaledColumns(
        operator,
        given instanceof Matrix dense
            ? dense.scaleColumns(scales)
            : LinearMap.of(
                z -> given.times(Vectors.times(scales, z)),
                r -> Vectors.times(scales, given.transposeTimes(r))),
        scales);
  }

  static ScaledColumns asGiven(MeasurementOperator operator) {
    return new ScaledColumns(
        operator,
        operator.asMap(),
        Vectors.map(new double[operator.rows() * operator.columns()], zero -> 1));
  }

  Matrix estimate(double[] z) {
    return Matrix.wrap(operator.rows(), operator.columns(), Vectors.times(scales, z));
  }
}
