package irls.core.completion.implicit;

import irls.core.completion.blocks.Links;
import irls.core.completion.members.EntryMisfit;
import irls.core.completion.members.FewSteps;
import irls.core.linalg.FloatTable;
import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Improves each member of a block by {@link FewSteps} on
 *
 * <pre>
 *   (sum of w x x' + D) u = sum of w x,
 * </pre>
 *
 * where x are its partners. In the eigenbasis, the absent entries and the ridge make a diagonal D,
 * which is also the preconditioner.
 */
record MemberSteps(Loss loss, double exponent, double[] eigenvalues, double otherMass)
    implements Serializable {
  /** From the last sweep's answer, more steps change the lists no more. */
  private static final int STEPS = 2;

  /** Overwrites {@code members}, which are the start. */
  SideFactors.Part solve(Links links, Matrix members, Matrix partners) {
    Workspace work = new Workspace(links, FloatTable.of(partners));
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
    private final EntryMisfit ofEntries;
    private final FewSteps steps = new FewSteps(STEPS, eigenvalues.length);
    private final double[] u = new double[eigenvalues.length];
    private final double[] diagonal = u.clone();
    private final double[] inverse = u.clone();
    private final double[] zeros = u.clone();
    private double misfit;
    private double absent;
    private double penalty;

    Workspace(Links links, FloatTable partners) {
      this.links = links;
      ofEntries = new EntryMisfit(links.pattern(), partners, u.length);
      Arrays.fill(ofEntries.targets(), 1);
    }

    void solve(int i) {
      if (links.counts()[i] == 0) {
        Arrays.fill(u, 0);
        return;
      }
      double share = SideFactors.absentShare(links.counts()[i], exponent);
      double ridge = loss.ridgeOf(readWeights(i), share, otherMass);
      for (int a = 0; a < u.length; a++) {
        diagonal[a] = loss.absent() * share * eigenvalues[a] + ridge;
        inverse[a] = 1 / diagonal[a];
      }
      ofEntries.partners().load(i);
      misfit += steps.improve(u, ofEntries, this::timesDiagonal, zeros, inverse);
      for (int a = 0; a < u.length; a++) {
        penalty += ridge * u[a] * u[a];
        absent += (diagonal[a] - ridge) * u[a] * u[a];
      }
    }

    private double readWeights(int i) {
      double sum = 0;
      for (int e = 0, start = links.pattern().start(i); e < links.pattern().length(i); e++) {
        double weight = Strength.raised(links.values()[start + e], loss.counts());
        ofEntries.weights()[e] = (float) weight;
        sum += weight;
      }
      return sum;
    }

    private void timesDiagonal(double[] x, double[] image) {
      for (int a = 0; a < x.length; a++) {
        image[a] = diagonal[a] * x[a];
      }
    }
  }
}
