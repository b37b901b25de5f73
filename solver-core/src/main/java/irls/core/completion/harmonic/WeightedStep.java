package irls.core.completion.harmonic;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Matrix;
import irls.core.linalg.SmallSystems;
import irls.core.linalg.Vectors;
import java.io.Serializable;

/**
 * The weighted least-squares step of HM-IRLS.
 *
 * <p>Let (U, s, V) be the iterate's leading triplets, D = ((s / eps)^(2 - p) - 1) / 2, Us = U
 * D^(1/2) and Vs = V D^(1/2). The harmonic mean weight then turns the step into a ridge regression,
 *
 * <pre>
 *   minimise  sum of w_ij (y_ij - A_i . Vs_j - Us_i . B_j)^2 + |A|^2 + |B|^2,
 *   X = A Vs' + Us B' + (w * misfit at the seen entries).
 * </pre>
 *
 * <p>{@link RowSystems} eliminates A, and conjugate gradients solve for B.
 */
record WeightedStep(
    Iterate current, Spectrum leading, double smoothing, double p, MisfitScale misfitScale) {

  /** Beyond this D, a row with exactly as many entries as the rank is singular to rounding. */
  private static final double MAX_WEIGHT = 1e13;

  private static final ConjugateGradient INNER = new ConjugateGradient(0.05, 100);

  /** The gradient at the start, and the columns' diagonal blocks for the preconditioner. */
  private record Setup(Matrix gradient, Matrix grams) implements Serializable {
    Setup plus(Setup other) {
      return new Setup(gradient.plus(other.gradient), grams.plus(other.grams));
    }
  }

  Iterate solve() {
    int k = leading.values().length;
    double[] root = Vectors.map(leading.values(), this::rootWeight);
    Matrix vs = leading.right().scaleColumns(root);
    Matrix start = leading.right().scaleColumns(ratio(leading.values(), root)).times(0.5);
    Blocks<RowSystems> rows = rowSystems(vs, ratio(root, leading.values())).keep();
    Blocks<EntryBlock> entries = current.matrix().blocks();

    Setup setup =
        entries.sum(
            rows,
            (block, row) -> new Setup(row.gradient(block, start), row.columnGrams(block)),
            Setup::plus);
    ConjugateGradient.Solution correction =
        INNER.solve(
            d -> RowSystems.times(entries, rows, Matrix.wrap(vs.rows(), k, d), 1).data(),
            setup.gradient().minus(start).data(),
            SmallSystems.of(setup.grams(), k, 1)::solveAll);
    Matrix b = start.plus(Matrix.wrap(vs.rows(), k, correction.x()));

    Matrix right = vs.beside(b);
    Blocks<Iterate.Part> parts = entries.zip(rows, (block, row) -> row.iterate(block, b, right));
    return new Iterate(
        current.matrix(), parts.keep(), rows, current.unit(), correction.steps() + 2);
  }

  private Blocks<RowSystems> rowSystems(Matrix vs, double[] leftScale) {
    // U = X V / s, so Us = X V (D^(1/2) / s).
    Matrix toUs = leading.right().scaleColumns(leftScale);
    MisfitScale scale = misfitScale;
    double unit = current.unit();
    double heaviest = current.matrix().weights().max();
    return current
        .matrix()
        .blocks()
        .zip(
            current.parts(),
            (block, part) ->
                RowSystems.of(
                    block,
                    unit,
                    scale.weights(part.misfit(), Vectors.times(1 / heaviest, block.weights())),
                    part.times(block, toUs),
                    vs,
                    1));
  }

  private double rootWeight(double singularValue) {
    if (singularValue <= smoothing * (1 + 1e-9)) {
      return 0;
    }
    return Math.sqrt(Math.min((Math.pow(singularValue / smoothing, 2 - p) - 1) / 2, MAX_WEIGHT));
  }

  /** Divides entry by entry; a triplet without weight stays out of both factors. */
  private static double[] ratio(double[] above, double[] below) {
    double[] result = new double[above.length];
    for (int a = 0; a < result.length; a++) {
      result[a] = below[a] == 0 ? 0 : above[a] / below[a];
    }
    return result;
  }
}
