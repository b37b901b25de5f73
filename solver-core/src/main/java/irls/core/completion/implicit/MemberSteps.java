package irls.core.completion.implicit;

import irls.core.completion.blocks.Exchange;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.SparseRows;
import irls.core.completion.members.CrossProducts;
import irls.core.completion.members.EntryMisfit;
import irls.core.completion.members.FewSteps;
import irls.core.completion.members.Misfit;
import irls.core.completion.members.SummedMisfit;
import irls.core.linalg.FloatTable;
import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;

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
  SideFactors.Part solve(Links links, Matrix members, Exchange.Inbox inbox) {
    Workspace work = new Workspace(links, inbox);
    int k = members.columns();
    for (int i = 0; i < links.members(); i++) {
      System.arraycopy(members.data(), i * k, work.u, 0, k);
      work.solve(i);
      System.arraycopy(work.u, 0, members.data(), i * k, k);
    }
    return SideFactors.part(links, members, exponent, work.misfit, work.absent, work.penalty);
  }

  /** Returns a row with the {@link CrossProducts} of each long column over a block of rows. */
  Matrix ofShares(SparseRows shares, Matrix rows) {
    int k = rows.columns();
    CrossProducts products = new CrossProducts(k);
    CrossProducts.Entries entries =
        (e, z, at) -> {
          System.arraycopy(rows.data(), shares.pattern().column(e) * k, z, at, k);
          z[at + k] = 1;
          return Strength.raised(shares.values()[e], loss.counts());
        };
    return CrossProducts.asRows(shares.pattern(), j -> products.of(shares.pattern(), j, entries));
  }

  private final class Workspace {
    private final Map<Integer, double[]> ofLongColumns;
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

    Workspace(Links links, Exchange.Inbox inbox) {
      ofLongColumns = inbox.sums();
      this.links = links;
      ofEntries = new EntryMisfit(links.pattern(), FloatTable.stack(inbox.parts()));
      Arrays.fill(ofEntries.targets(), 1);
    }

    void solve(int i) {
      if (links.counts()[i] == 0) {
        Arrays.fill(u, 0);
      } else if (links.isLong(i)) {
        Matrix products =
            Matrix.wrap(u.length + 1, u.length + 1, ofLongColumns.get(links.first() + i));
        improve(i, new SummedMisfit(products), products.get(u.length, u.length));
      } else {
        ofEntries.partners().load(i);
        improve(i, ofEntries, readWeights(i));
      }
    }

    private void improve(int i, Misfit ofSeen, double seenWeight) {
      double share = SideFactors.absentShare(links.counts()[i], exponent);
      double ridge = loss.ridgeOf(seenWeight, share, otherMass);
      for (int a = 0; a < u.length; a++) {
        diagonal[a] = loss.absent() * share * eigenvalues[a] + ridge;
        inverse[a] = 1 / diagonal[a];
      }
      misfit += steps.improve(u, ofSeen, this::timesDiagonal, zeros, inverse);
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
