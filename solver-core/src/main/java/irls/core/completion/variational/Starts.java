package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Exchange;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The first beliefs. New factors are the leading singular vectors of what the biases, or an earlier
 * model, leave unexplained, with busy rows and columns damped.
 */
record Starts(Problem problem, long seed) {
  private static final int ROUNDS = 3;

  /** A first bias is the mean misfit, as if the member had so many more entries without any. */
  private static final double PADDING = 10;

  /**
   * The root mean square, over the entries, of a new factor of the columns. Its square is the prior
   * variance on both sides. A smaller factor fades before it can grow.
   */
  private static final double SIZE = 0.3;

  private static final double BIAS_VARIANCE = 0.2;

  /**
   * A row's bias would raise all columns of a table alike, whatever they measure. This keeps it at
   * 0.
   */
  private static final double NO_BIAS = 1e-13;

  /** A singular value must exceed that of chance by this factor. */
  private static final double MARGIN = 1.02;

  /** Weaker factors come out with those that show, but an idle one costs several sweeps to fade. */
  private static final int FEWEST_ADDED = 8;

  /** A vector below this share of the typical norm has all but vanished, and stays small. */
  private static final double VANISHED = 1e-2;

  /** Both sides, in standard units. */
  record Sides(Side rows, Side columns) {}

  Sides cold(int rank) {
    Sides biases = biases();
    Subspace.Orthonormal leading;
    try (Subspace unexplained = unexplained(biases)) {
      leading = unexplained.leading(rank, ROUNDS, seed);
    }
    return widened(biases, leading, rank, SIZE);
  }

  private Sides biases() {
    Adjacency adjacency = problem.adjacency();
    Blocks<Matrix> sums =
        Exchange.sendBack(
            adjacency,
            adjacency
                .rows()
                .map(
                    links ->
                        links
                            .pattern()
                            .transposeTimes(
                                trusted(links, links.values()),
                                links.partners().size(),
                                links.ofCounts(n -> 1))));
    Blocks<Matrix> ofColumns = adjacency.columns().zip(sums, Starts::bias).keep();
    return new Sides(rowBiases(ofColumns), uninformed(problem.columns(), ofColumns, BIAS_VARIANCE));
  }

  private Side rowBiases(Blocks<Matrix> ofColumns) {
    Blocks<Links> rows = problem.adjacency().rows();
    if (!problem.rows().role().hasBias()) {
      return uninformed(problem.rows(), rows.map(Starts::zeroBias), NO_BIAS);
    }
    Blocks<Matrix> partners = Exchange.send(problem.adjacency().columns(), ofColumns);
    return uninformed(problem.rows(), rows.zip(partners, Starts::rowBias).keep(), BIAS_VARIANCE);
  }

  /** Starts from an earlier model, and gives it the room to regain factors that it has dropped. */
  Sides warm(EarlierPosterior earlier, int rank) {
    Moments values = problem.values();
    int kept = Math.min(earlier.rank(), rank);
    Basis standard = Basis.resizing(kept, kept, 1 / values.deviation());
    // The rows' biases take up the change of the mean.
    double shift = (earlier.predictor().mean() - values.mean()) / values.deviation();
    Sides sides =
        new Sides(
            informed(problem.rows(), earlier.rows().get(), standard, shift),
            informed(problem.columns(), earlier.columns().get(), standard, 0));
    double noise = Math.sqrt(earlier.predictor().noiseVariance()) / values.deviation();
    return kept == rank ? sides : regained(sides, rank - kept, SIZE * Math.sqrt(noise));
  }

  /** Adds at most so many factors, if what the sides leave unexplained shows any. */
  private Sides regained(Sides sides, int most, double size) {
    Subspace.Orthonormal leading;
    int shown;
    try (Subspace unexplained = unexplained(sides)) {
      leading = unexplained.leading(most, ROUNDS, seed);
      shown = aboveChance(unexplained, leading);
    }
    if (shown == 0) {
      leading.close();
      return sides;
    }
    return widened(sides, leading, Math.min(most, FEWEST_ADDED + 2 * shown), size);
  }

  /**
   * Counts the singular values above the largest of the same matrix with random signs (Horn's
   * parallel analysis).
   */
  private int aboveChance(Subspace matrix, Subspace.Orthonormal leading) {
    double[] found = matrix.singularValues(leading);
    long signs = seed;
    Subspace scrambled =
        new Subspace(
            matrix.adjacency(),
            matrix
                .adjacency()
                .rows()
                .zip(matrix.values(), (links, values) -> withRandomSigns(links, values, signs)));
    try (Subspace.Orthonormal ofChance = scrambled.leading(found.length, ROUNDS, seed)) {
      double chance = MARGIN * scrambled.singularValues(ofChance)[0];
      return (int) Arrays.stream(found).filter(value -> value > chance).count();
    }
  }

  private static double[] withRandomSigns(Links links, double[] values, long seed) {
    double[] scrambled = values.clone();
    for (int i = 0; i < links.members(); i++) {
      Draws draws = Draws.of(seed, links.first() + i);
      for (int e = links.pattern().start(i); e < links.pattern().start(i + 1); e++) {
        scrambled[e] *= draws.uniform().nextBoolean() ? 1 : -1;
      }
    }
    return scrambled;
  }

  private static Side uninformed(SideData data, Blocks<Matrix> biases, double variance) {
    double[] ridges = data.regression().firstRidges();
    return new Side(
        data,
        biases,
        biases,
        new Side.Learnt(
            new FeaturePrior(Matrix.zeros(ridges.length, 1), Matrix.diagonal(variance)), ridges));
  }

  private static Side informed(
      SideData data, Blocks<List<Belief>> earlier, Basis standard, double shift) {
    int rank = standard.change().rows() - 1;
    Blocks<Matrix> beliefs =
        data.links()
            .zip(
                earlier,
                (links, members) -> {
                  Matrix packed = standard.ofBeliefs(PackedBeliefs.pack(members, rank));
                  return Matrix.of(
                      packed.rows(),
                      packed.columns(),
                      (i, a) ->
                          a <= rank && links.counts()[i] == 0
                              ? 0
                              : packed.get(i, a) + (a == rank ? shift : 0));
                })
            .keep();
    PriorRegression.Solved solved =
        data.regression()
            .settle(
                data.with(beliefs)
                    .sum(
                        own ->
                            MemberSums.of(
                                own.design(), own.beliefs(), SideData.hasEntries(own.links())),
                        MemberSums::plus));
    return new Side(data, beliefs, beliefs, new Side.Learnt(solved.prior(), solved.ridges()));
  }

  private Subspace unexplained(Sides sides) {
    Adjacency adjacency = problem.adjacency();
    return Subspace.damped(
        adjacency,
        problem
            .rows()
            .with(sides.rows().beliefs())
            .zip(
                Exchange.send(adjacency.columns(), sides.columns().beliefs()),
                (own, partners) ->
                    trusted(own.links(), EntryFit.misfit(own.links(), own.beliefs(), partners))),
        PADDING);
  }

  private Sides widened(Sides sides, Subspace.Orthonormal leading, int added, double size) {
    Blocks<Matrix> vectors = leading.vectors().map(all -> all.columnRange(0, added));
    double[] scales = scales(vectors, size);
    return new Sides(
        sides.rows().widened(added, size * size),
        sides
            .columns()
            .widened(added, size * size)
            .withLastFactors(vectors.map(own -> own.scaleColumns(scales)), leading));
  }

  /** Returns what gives each vector this root mean square over the entries. */
  private double[] scales(Blocks<Matrix> vectors, double size) {
    double[] norms =
        problem
            .adjacency()
            .columns()
            .sum(
                vectors,
                (links, own) ->
                    own.scaleRows(links.ofCounts(Math::sqrt).data()).transpose().rowNorms(),
                (some, more) ->
                    IntStream.range(0, some.length)
                        .mapToDouble(a -> Math.hypot(some[a], more[a]))
                        .toArray());
    double floor = VANISHED * Vectors.rootMeanSquare(norms);
    return Vectors.map(
        norms,
        norm ->
            floor == 0
                ? 0
                : size * Math.sqrt((double) problem.values().count()) / Math.max(norm, floor));
  }

  private static Matrix rowBias(Links links, Matrix columns) {
    double[] rest = EntryFit.misfit(links, zeroBias(links), columns);
    return bias(
        links,
        links.pattern().times(trusted(links, rest), Matrix.of(columns.rows(), 1, (j, a) -> 1)));
  }

  private static Matrix zeroBias(Links links) {
    return bias(links, links.ofCounts(n -> 0));
  }

  private static Matrix bias(Links links, Matrix sums) {
    return PackedBeliefs.certain(sums.scaleRows(links.ofCounts(n -> 1 / (n + PADDING)).data()));
  }

  /** An entry of little weight should not steer the start. */
  private static double[] trusted(Links links, double[] values) {
    double[] weights = links.entries().weights();
    return weights.length == 0
        ? values
        : Vectors.times(values, Vectors.map(weights, weight -> Math.min(weight, 1)));
  }
}
