package irls.core.nonlinear;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;
import java.util.Arrays;

/**
 * Measurements y = A z + rho |z - centre|^2 sum(z): linear at the centre, and less so away from it.
 */
public record PerturbedLinear(Matrix operator, double rho, double[] centre, double[] values)
    implements NonlinearMeasurements {
  public PerturbedLinear {
    Require.that(
        operator.rows() == values.length && operator.columns() == centre.length,
        "the operator is %d x %d, for %d measurements and a centre of length %d",
        operator.rows(),
        operator.columns(),
        values.length,
        centre.length);
    Require.between("the perturbation", rho, 0, Require.MAX_MAGNITUDE);
    Require.finite("values", values);
  }

  @Override
  public int unknowns() {
    return centre.length;
  }

  @Override
  public double magnitude() {
    return Vectors.relative(
        Vectors.rootMeanSquare(values), Vectors.rootMeanSquare(operator.data()));
  }

  @Override
  public Residuals on(int[] support) {
    Matrix a = operator.selectColumns(support);
    double[] inside = Vectors.select(centre, support);
    double[] rest = Vectors.plus(centre, -1, Vectors.spread(inside, support, centre.length));
    double outside = Vectors.dot(rest, rest);
    return Residuals.of(
        x -> {
          double[] away = Vectors.plus(x, -1, inside);
          double shift = rho * (outside + Vectors.dot(away, away)) * Arrays.stream(x).sum();
          return Vectors.map(Vectors.plus(a.times(x), -1, values), r -> r + shift);
        },
        x -> {
          double[] away = Vectors.plus(x, -1, inside);
          double squared = outside + Vectors.dot(away, away);
          double sum = Arrays.stream(x).sum();
          return Matrix.of(
              a.rows(), a.columns(), (i, j) -> a.get(i, j) + rho * (squared + 2 * sum * away[j]));
        });
  }
}
