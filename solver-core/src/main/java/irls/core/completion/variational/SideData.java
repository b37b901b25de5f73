package irls.core.completion.variational;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.linalg.Matrix;
import java.util.Map;
import java.util.Optional;

/**
 * What stays the same of the rows or the columns during a fit.
 *
 * @param design their features, which are zeros for a member without entries
 * @param ownNoise whether each has a {@link NoiseWeight}
 */
record SideData(
    Blocks<Links> links,
    Blocks<Design> design,
    Optional<UserFeatures> given,
    PriorRegression regression,
    boolean ownNoise) {
  static SideData of(
      Blocks<Links> links, Blocks<Matrix> dense, Optional<UserFeatures> given, boolean ownNoise) {
    Blocks<Design> design =
        design(dense, given).zip(links, (all, own) -> all.scaleRows(hasEntries(own))).keep();
    int[] groups =
        given
            .map(features -> features.groupsAfter(WhoRatedWhat.GROUPS))
            .orElse(WhoRatedWhat.GROUPS);
    return new SideData(
        links,
        design,
        given,
        new PriorRegression(design.sum(Design::gram, Matrix::plus), groups),
        ownNoise);
  }

  static Blocks<Design> design(Blocks<Matrix> dense, Optional<UserFeatures> given) {
    return given
        .map(
            features -> {
              int width = features.groups().length;
              return dense.zip(features.members(), (own, sparse) -> Design.of(own, sparse, width));
            })
        .orElseGet(() -> dense.map(Design::of));
  }

  static double[] hasEntries(Links links) {
    return links.ofCounts(Integer::signum).data();
  }

  Blocks<MemberUpdate.Own> with(Blocks<Matrix> beliefs) {
    return with(design, beliefs);
  }

  Blocks<MemberUpdate.Own> with(Blocks<Design> features, Blocks<Matrix> beliefs) {
    return links
        .zip(features, Map::entry)
        .zip(beliefs, (fixed, own) -> new MemberUpdate.Own(fixed.getKey(), fixed.getValue(), own));
  }
}
