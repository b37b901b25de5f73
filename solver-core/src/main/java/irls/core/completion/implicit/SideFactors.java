package irls.core.completion.implicit;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.completion.members.Inboxes;
import irls.core.linalg.Matrix;
import irls.core.linalg.Svd;
import irls.core.linalg.SvdRoute;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The factors of the rows or the columns. They are stored in the basis in which they were last
 * solved.
 *
 * @param basis the orthogonal matrix B for which the factors are stored B'
 * @param exponent e, where a member's absent entries weigh like s = (entries + 1)^e
 */
record SideFactors(
    Adjacency.Route route, Blocks<Part> parts, Matrix basis, double exponent, Totals totals) {
  record Part(Matrix stored, Totals totals) implements Serializable {}

  /**
   * Sums over the members.
   *
   * @param gram of s x x'
   * @param mass of s
   * @param misfit of w (1 - u . v)^2 over the entries, if they were just solved
   * @param absent the loss of all cells against zero, likewise
   * @param penalty of the ridge terms, likewise
   */
  record Totals(Matrix gram, double mass, double misfit, double absent, double penalty)
      implements Serializable {
    Totals plus(Totals other) {
      return new Totals(
          gram.plus(other.gram),
          mass + other.mass,
          misfit + other.misfit,
          absent + other.absent,
          penalty + other.penalty);
    }
  }

  static SideFactors of(Adjacency.Route route, Blocks<Matrix> factors, double exponent) {
    Blocks<Part> parts =
        route.own().zip(factors, (block, own) -> part(block, own, exponent, 0, 0, 0)).keep();
    Totals totals = parts.sum(Part::totals, Totals::plus);
    return new SideFactors(route, parts, Matrix.identity(totals.gram().rows()), exponent, totals);
  }

  static double absentShare(int entries, double exponent) {
    return Math.pow(entries + 1.0, exponent);
  }

  static Part part(
      Links links, Matrix stored, double exponent, double misfit, double absent, double penalty) {
    double[] shares =
        IntStream.range(0, links.members())
            .mapToDouble(i -> absentShare(links.counts()[i], exponent))
            .toArray();
    return new Part(
        stored,
        new Totals(
            stored.scaleRows(Vectors.map(shares, Math::sqrt)).transposeGram(),
            Arrays.stream(shares).sum(),
            misfit,
            absent,
            penalty));
  }

  Blocks<Matrix> factors() {
    Matrix back = basis;
    return parts.map(part -> part.stored().timesTranspose(back));
  }

  /** Returns the sum of s x x' over the factors. */
  Matrix gram() {
    return basis.times(totals.gram()).timesTranspose(basis);
  }

  /**
   * Solves for these members with the other side fixed, in the eigenbasis of that side's Gram
   * matrix. These factors are released.
   */
  SideFactors update(SideFactors other, Loss loss) {
    Svd eigen = SvdRoute.LAPACK.of(other.totals.gram());
    Matrix rotation = eigen.u();
    Matrix next = other.basis.times(rotation);
    Matrix carried = basis.transposeTimes(next);
    MemberSteps steps = new MemberSteps(loss, exponent, eigen.values(), other.totals.mass());
    Blocks<MemberSteps.Own> own =
        route
            .own()
            .zip(parts, (links, part) -> new MemberSteps.Own(links, part.stored().times(carried)));
    try (parts;
        Inboxes inboxes =
            steps.receive(route, other.parts.map(part -> part.stored().times(rotation)), own)) {
      Blocks<Part> solved = own.zip(inboxes.blocks(), steps::solve).keep();
      return new SideFactors(route, solved, next, exponent, solved.sum(Part::totals, Totals::plus));
    }
  }
}
