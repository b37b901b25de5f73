package irls.core.completion.variational;

import irls.core.completion.blocks.SparseRows;
import irls.core.completion.members.EntryMisfit;
import irls.core.completion.members.FewSteps;
import irls.core.completion.members.Misfit;
import irls.core.completion.members.SummedMisfit;
import irls.core.linalg.Matrix;
import irls.core.linalg.Triangles;
import irls.core.linalg.Vectors;
import java.util.Arrays;

/**
 * The step at O(rank) for each entry. It takes a member's unknowns for independent, so that C is s
 * over the diagonal of G + s P, and it moves the mean by {@link FewSteps}. In the {@link Balance}d
 * basis that loses nothing, unless a member has few entries and little noise.
 */
final class QuickStep extends MemberStep {
  private final Partners partners;
  private final SparseRows entries;
  private final EntryMisfit ofEntries;
  private final FewSteps steps;
  private final FewSteps.Ridge ridge = this::timesRidge;
  private final Matrix precision;

  /** The diagonal of G is the sum of these: of w x^2, and of w var(x). */
  private final float[] squares;

  private final float[] partnerVariances;

  private final double[] inverse;
  private final double[] linear;

  private double noise;

  QuickStep(Matrix precision, int count, Partners partners, SparseRows entries) {
    super(precision.rows());
    this.partners = partners;
    this.entries = entries;
    this.ofEntries = new EntryMisfit(entries.pattern(), partners.x());
    this.steps = new FewSteps(count, mean.length);
    this.precision = precision;
    this.squares = new float[mean.length];
    this.partnerVariances = squares.clone();
    this.inverse = new double[mean.length];
    this.linear = inverse.clone();
  }

  /** Goes on from {@link #mean}, given P times the prior mean. */
  void improve(int member, double ownNoise, double[] priorTerm) {

    partners.read(entries, member, ofEntries.weights(), ofEntries.targets());
    partners.diagonal(member, squares, partnerVariances);
    ofEntries.partners().load(member);
    improve(ofEntries, ownNoise, priorTerm);
  }

  /**
   * Makes the same step for a member of which only the {@link ExpectedProducts} are known. They
   * hold the variances already.
   */
  void improve(Matrix products, double ownNoise, double[] priorTerm) {
    Arrays.fill(partnerVariances, 0);
    for (int a = 0; a < unknowns; a++) {
      squares[a] = (float) products.get(a, a);
    }
    improve(new SummedMisfit(products), ownNoise, priorTerm);
  }

  private void improve(Misfit ofMeans, double ownNoise, double[] priorTerm) {
    noise = ownNoise;
    for (int a = 0; a < unknowns; a++) {
      inverse[a] =
          1 / (squares[a] + partnerVariances[a] + noise * precision.data()[a * (unknowns + 1)]);
      variances[a] = noise * inverse[a];
      linear[a] = noise * priorTerm[a];
    }
    logDeterminant = Vectors.logProduct(variances, unknowns, 1);
    double sum = steps.improve(mean, ofMeans, ridge, linear, inverse) + partnerVariances[unknowns];
    for (int a = 0; a < unknowns; a++) {
      sum +=
          partnerVariances[a] * mean[a] * mean[a]
              + (squares[a] + partnerVariances[a]) * variances[a];
    }
    misfit = sum;
  }

  private void timesRidge(double[] x, double[] image) {
    Triangles.times(precision.data(), unknowns, x, image);
    for (int a = 0; a < unknowns; a++) {
      image[a] = noise * image[a] + partnerVariances[a] * x[a];
    }
  }
}
