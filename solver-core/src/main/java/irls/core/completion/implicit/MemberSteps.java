package irls.core.completion.implicit;

import irls.core.completion.blocks.Links;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Improves each member of a block by a few steps of conjugate gradients on
 *
 * <pre>
 *   (sum of w x x' + D) u = sum of w x,
 * </pre>
 *
 * where x are its partners. In the eigenbasis, the absent entries and the ridge make a diagonal D,
 * which is also the preconditioner. A step costs O(rank) for each entry.
 */
record MemberSteps(Loss loss, double exponent, double[] eigenvalues, double otherMass)
    implements Serializable {
  /** From the last sweep's answer, more steps change the lists no more. */
  private static final int STEPS = 2;

  /** Overwrites {@code members}, which are the start. */
  SideFactors.Part solve(Links links, Matrix members, Matrix partners) {
    Workspace work = new Workspace(links, Pattern.table(partners));
    int k = members.columns();
    for (int i = 0; i < links.members(); i++) {
      System.arraycopy(members.data(), i * k, work.u, 0, k);
      work.solve(i);
      System.arraycopy(work.u, 0, members.data(), i * k, k);
    }
    return SideFactors.part(links, members, exponent, work.misfit, work.absent, work.penalty);
  }

  private final class Workspace {
    private final Links links;
    private final Pattern pattern;
    private final Matrix partners;
    private final double[] u;
    private final double[] diagonal;
    private final double[] inverse;
    private final double[] residual;
    private final double[] direction;
    private final double[] image;

    // One number for each entry of a member.
    private final double[] weights;
    private final double[] errors;
    private final double[] change;
    private final double[] weighted;

    private double misfit;
    private double absent;
    private double penalty;

    Workspace(Links links, Matrix partners) {
      this.links = links;
      this.pattern = links.pattern();
      this.partners = partners;
      u = new double[partners.columns()];
      diagonal = u.clone();
      inverse = u.clone();
      residual = u.clone();
      direction = u.clone();
      image = u.clone();
      weights = new double[pattern.longestRow()];
      errors = weights.clone();
      change = weights.clone();
      weighted = weights.clone();
    }

    void solve(int i) {
      int n = pattern.length(i);
      if (n == 0) {
        Arrays.fill(u, 0);
        return;
      }
      double share = SideFactors.absentShare(n, exponent);
      double ridge = loss.ridgeOf(readWeights(i), share, otherMass);
      for (int a = 0; a < eigenvalues.length; a++) {
        diagonal[a] = loss.absent() * share * eigenvalues[a] + ridge;
        inverse[a] = 1 / diagonal[a];
      }
      findResidual(i);
      double size = turn(0);
      for (int step = 1; step <= STEPS && size > 0; step++) {
        double length = advance(i, size);
        if (step < STEPS) {
          lowerResidual(i, length);
          size = turn(size);
        }
      }
      account(n, ridge);
    }

    private double readWeights(int i) {
      double sum = 0;
      for (int e = 0, start = pattern.start(i); e < pattern.length(i); e++) {
        weights[e] = Strength.raised(links.values()[start + e], loss.counts());
        sum += weights[e];
      }
      return sum;
    }

    private void findResidual(int i) {
      pattern.sample(i, partners, u, errors);
      for (int e = 0; e < pattern.length(i); e++) {
        errors[e] = 1 - errors[e];
        weighted[e] = weights[e] * errors[e];
      }
      pattern.gather(i, weighted, partners, residual);
      for (int a = 0; a < u.length; a++) {
        residual[a] -= diagonal[a] * u[a];
      }
    }

    /** Sets the next direction, and returns the size of the preconditioned residual. */
    private double turn(double lastSize) {
      double size = 0;
      for (int a = 0; a < u.length; a++) {
        size += residual[a] * residual[a] * inverse[a];
      }
      double kept = lastSize == 0 ? 0 : size / lastSize;
      for (int a = 0; a < u.length; a++) {
        direction[a] = residual[a] * inverse[a] + kept * direction[a];
      }
      return size;
    }

    /** Moves to the minimum along the direction, and returns the step's length. */
    private double advance(int i, double size) {
      int n = pattern.length(i);
      pattern.sample(i, partners, direction, change);
      double curvature = 0;
      for (int e = 0; e < n; e++) {
        weighted[e] = weights[e] * change[e];
        curvature += weighted[e] * change[e];
      }
      for (int a = 0; a < u.length; a++) {
        curvature += diagonal[a] * direction[a] * direction[a];
      }
      double length = size / curvature;
      Vectors.add(u, length, direction);
      for (int e = 0; e < n; e++) {
        errors[e] -= length * change[e];
      }
      return length;
    }

    private void lowerResidual(int i, double length) {
      pattern.gather(i, weighted, partners, image);
      for (int a = 0; a < u.length; a++) {
        residual[a] -= length * (image[a] + diagonal[a] * direction[a]);
      }
    }

    private void account(int n, double ridge) {
      double errorSum = 0;
      double squares = 0;
      double both = 0;
      for (int e = 0; e < n; e++) {
        errorSum += weights[e] * errors[e] * errors[e];
      }
      for (int a = 0; a < u.length; a++) {
        squares += u[a] * u[a];
        both += diagonal[a] * u[a] * u[a];
      }
      misfit += errorSum;
      penalty += ridge * squares;
      absent += both - ridge * squares;
    }
  }
}
