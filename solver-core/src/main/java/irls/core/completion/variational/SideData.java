package irls.core.completion.variational;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.completion.members.UserFeatures;
import irls.core.linalg.Matrix;
import java.util.Optional;

/**
 * What stays the same of the rows or the columns during a fit.
 *
 * @param design their features, which are zeros for a member without entries
 */
record SideData(
    Adjacency.Route route,
    Blocks<Design> design,
    Optional<UserFeatures> given,
    PriorRegression regression,
    Role role) {

  /** How a side is modelled. */
  enum Role {
    COMMON_NOISE,

    /** Each member has a {@link NoiseWeight}. */
    OWN_NOISE,

    /** They have the common noise and no bias, and the columns are told their full covariances. */
    TABLE_ROWS;

    /** With a noise of their own on both sides, the members with few entries would overfit. */
    Role opposite() {
      return this == OWN_NOISE ? COMMON_NOISE : OWN_NOISE;
    }

    boolean hasOwnNoise() {
      return this == OWN_NOISE;
    }

    boolean hasBias() {
      return this != TABLE_ROWS;
    }

    boolean sendsCovariances() {
      return this == TABLE_ROWS;
    }
  }

  static SideData of(
      Adjacency.Route route, Blocks<Matrix> dense, Optional<UserFeatures> given, Role role) {
    Blocks<Design> design =
        design(dense, given).zip(route.own(), (all, own) -> all.scaleRows(hasEntries(own))).keep();
    int[] groups =
        given
            .map(features -> features.groupsAfter(WhoRatedWhat.GROUPS))
            .orElse(WhoRatedWhat.GROUPS);
    return new SideData(
        route,
        design,
        given,
        new PriorRegression(design.sum(Design::gram, Matrix::plus), groups),
        role);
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

  Blocks<Links> links() {
    return route.own();
  }

  Blocks<MemberUpdate.Own> with(Blocks<Matrix> beliefs) {
    return with(design, beliefs);
  }

  Blocks<MemberUpdate.Own> with(Blocks<Design> features, Blocks<Matrix> beliefs) {
    return links()
        .pairedWith(features)
        .zip(beliefs, (fixed, own) -> new MemberUpdate.Own(fixed.getKey(), fixed.getValue(), own));
  }
}
