package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.completion.FoldIn;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.core.completion.blocks.Links;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** The update of one member that took no part in the fit. */
public final class NewMember {
  private NewMember() {}

  public static Belief posterior(FoldIn entries, Predictor predictor, Prior prior) {
    if (predictor.noiseVariance() == 0) {
      return prior.unseen();
    }
    int count = entries.values().length;
    Pattern pattern = new Pattern(new int[] {0, count}, IntStream.range(0, count).toArray());
    double[] centred = Vectors.map(entries.values(), y -> y - predictor.mean());
    Links links = new Links(0, pattern, centred, entries.weights(), List.of());
    Matrix partners = PackedBeliefs.pack(entries.columns(), prior.intercept().length - 1);
    MemberUpdate update = new MemberUpdate(prior, predictor.noiseVariance(), false);
    return PackedBeliefs.unpack(update.apply(links, partners).beliefs().row(0));
  }
}
