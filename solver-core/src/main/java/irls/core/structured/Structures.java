package irls.core.structured;

import irls.core.linalg.Matrix;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** The built-in {@link Structure}s. */
final class Structures {
  static final Structure ENTRIES =
      x ->
          new Diagonal(
              Vectors.map(x.data(), Math::abs),
              (z, w) -> Matrix.wrap(z.rows(), z.columns(), Vectors.times(w, z.data())));
  static final Structure ROWS = x -> new Diagonal(x.rowNorms(), Matrix::scaleRows);
  static final Structure COLUMNS =
      x -> new Diagonal(x.transpose().rowNorms(), Matrix::scaleColumns);
  static final Structure RANK = x -> new Spectral(Svd.of(x), true);
  static final Structure ONE_SIDED_RANK = x -> new Spectral(Svd.of(x), false);

  private Structures() {}

  private record Diagonal(double[] magnitudes, BiFunction<Matrix, double[], Matrix> scale)
      implements Structure.Pieces {
    @Override
    public UnaryOperator<Matrix> weigh(DoubleUnaryOperator weight) {
      double[] weights = Vectors.map(magnitudes, weight);
      return z -> scale.apply(z, weights);
    }
  }

  /** The piece u_a v_b' has the weight of s_a alone, or its harmonic mean with that of s_b. */
  private record Spectral(Svd svd, boolean harmonic) implements Structure.Pieces {
    @Override
    public double[] magnitudes() {
      return svd.values();
    }

    @Override
    public UnaryOperator<Matrix> weigh(DoubleUnaryOperator weight) {
      // Only the triplets whose weight differs from that of 0 need to be kept.
      double rest = weight.applyAsDouble(0);
      double[] w =
          Arrays.stream(svd.values()).map(weight).takeWhile(each -> each != rest).toArray();
      Svd top = svd.truncate(w.length);
      double[] left = Vectors.map(w, each -> mean(each, rest) - rest);
      double[] right = Vectors.map(w, each -> mean(rest, each) - rest);
      Matrix both =
          Matrix.of(w.length, w.length, (a, b) -> mean(w[a], w[b]) - rest - left[a] - right[b]);
      return z -> {
        Matrix ofU = top.u().transposeTimes(z);
        Matrix core =
            Matrix.wrap(w.length, w.length, Vectors.times(both.data(), ofU.times(top.v()).data()));
        return z.times(rest)
            .plus(top.u().times(ofU.scaleRows(left).plus(core.timesTranspose(top.v()))))
            .plus(z.times(top.v()).scaleColumns(right).timesTranspose(top.v()));
      };
    }

    private double mean(double left, double right) {
      return harmonic ? 2 / (1 / left + 1 / right) : left;
    }
  }
}
