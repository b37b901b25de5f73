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

/**
 * The initial beliefs. New factors are the leading singular vectors of the residuals of the biases,
 * or of an earlier model. Rows and columns with many entries are scaled down first.
 */
record Starts(Problem problem, int maxRank, long seed) {
  private static final int ROUNDS = 3;

  /** An initial bias is a mean residual, shrunk by adding this many residuals of 0. */
  private static final double PSEUDO_COUNT = 10;

  /**
   * The root mean square, over the entries, of a new factor of the columns. Its square is the prior
   * variance on both sides. A smaller factor fades before it can grow.
   */
  private static final double SIZE = 0.3;

  private static final double BIAS_VARIANCE = 0.2;

  /**
   * Keeps a table's row biases at 0, since they would move all columns alike, whatever their units.
   */
  private static final double TABLE_BIAS_VARIANCE = 1e-13;

  /** A singular value counts as real if it exceeds the largest one of pure noise by this factor. */
  private static final double MARGIN = 1.02;

  /** A warm start that finds real factors adds twice as many plus these, for the weaker ones. */
  private static final int MIN_ADDED = 8;

  /**
   * A vector below this share of the typical norm is rounding noise, and is not scaled up in full.
   */
  private static final double MIN_RELATIVE_NORM = 1e-2;

  /** Both sides, in standard units. */
  private record Sides(Side rows, Side columns) {
    Sweeps.Position at(double noise) {
      return new Sweeps.Position(rows, columns, Convergence.at(noise));
    }
  }

  Sweeps.Position cold() {
    Sides biases = biases();
    Subspace.Orthonormal leading;
    try (Subspace unexplained = unexplained(biases)) {
      leading = unexplained.leading(rank(), ROUNDS, seed);
    }
    return widened(biases, leading, rank(), SIZE).at(problem.initialNoise());
  }

  private int rank() {
    return Math.min(maxRank, problem.shorterSide());
  }

  private Sides biases() {
    Adjacency adjacency = problem.adjacency();
    Blocks<Links> rows = adjacency.rows();
    Downweighting downweighting = problem.downweighting();
    Blocks<Matrix> sums =
        Exchange.sendBack(adjacency, rows.map(links -> columnSums(links, downweighting)));
    Blocks<Matrix> ofColumns = adjacency.columns().zip(sums, Starts::bias).keep();
    Side columns = uninformed(problem.columns(), ofColumns, BIAS_VARIANCE);
    if (problem.isTable()) {
      return new Sides(
          uninformed(problem.rows(), rows.map(Starts::zeroBias), TABLE_BIAS_VARIANCE), columns);
    }
    Blocks<Matrix> ofRows =
        rows.zip(
                Exchange.send(adjacency.columns(), ofColumns),
                (links, partners) -> rowBias(links, partners, downweighting))
            .keep();
    return new Sides(uninformed(problem.rows(), ofRows, BIAS_VARIANCE), columns);
  }

  /** Starts from an earlier model, and gives it the room to regain factors that it has dropped. */
  Sweeps.Position warm(EarlierPosterior earlier) {
    Moments values = problem.values();
    double variance = earlier.predictor().noiseVariance();
    if (!(variance > 0 && values.deviation() > 0)) {
      return cold(); // Equal values leave no scale to convert by.
    }
    int rank = rank();
    int kept = Math.min(earlier.rank(), rank);
    Basis standard = Basis.resizing(kept, kept, 1 / values.deviation());
    // The rows' biases take up the change of the mean.
    double shift = (earlier.predictor().mean() - values.mean()) / values.deviation();
    Sides sides =
        new Sides(
            informed(problem.rows(), earlier.rows().get(), standard, shift),
            informed(problem.columns(), earlier.columns().get(), standard, 0));
    double size = SIZE * Math.sqrt(Math.sqrt(variance) / values.deviation());
    return (kept == rank ? sides : regained(sides, rank - kept, size))
        .at(variance / (values.deviation() * values.deviation()));
  }

  /**
   * Adds up to {@code room} factors, if the residuals show any. Adding them without this test takes
   * about three times the sweeps on MovieLens, because idle factors fade slowly.
   */
  private Sides regained(Sides sides, int room, double size) {
    Subspace.Orthonormal leading;
    int shown;
    try (Subspace unexplained = unexplained(sides)) {
      leading = unexplained.leading(room, ROUNDS, seed);
      shown = aboveChance(unexplained, leading);
    }
    if (shown == 0) {
      leading.close();
      return sides;
    }
    return widened(sides, leading, Math.min(room, MIN_ADDED + 2 * shown), size);
  }

  /**
   * Counts the singular values above the largest of the same matrix with random signs (Horn's
   * parallel analysis).
   */
  private int aboveChance(Subspace matrix, Subspace.Orthonormal leading) {
    double[] found = matrix.singularValues(leading);
    long signs = seed;
    Blocks<double[]> values =
        problem
            .adjacency()
            .rows()
            .zip(matrix.values(), (links, own) -> withRandomSigns(links, own, signs));
    Subspace scrambled = new Subspace(problem.adjacency(), values);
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
    FeaturePrior prior =
        new FeaturePrior(Matrix.zeros(ridges.length, 1), Matrix.diagonal(variance));
    return new Side(data, biases, biases, new Side.Learnt(prior, ridges));
  }

  private static Side informed(
      SideData data, Blocks<List<Belief>> earlier, Basis standard, double shift) {
    int rank = standard.change().rows() - 1;
    Blocks.Join<Links, List<Belief>, Matrix> converted =
        (links, members) -> {
          Matrix packed = standard.ofBeliefs(PackedBeliefs.pack(members, rank), 1);
          return Matrix.of(
              packed.rows(),
              packed.columns(),
              (i, a) ->
                  a <= rank && links.counts()[i] == 0
                      ? 0
                      : packed.get(i, a) + (a == rank ? shift : 0));
        };
    Blocks<Matrix> beliefs = data.links().zip(earlier, converted).keep();
    MemberSums sums =
        data.with(beliefs)
            .sum(own -> MemberSums.of(own, SideData.hasEntries(own.links())), MemberSums::plus);
    PriorRegression.Solved solved = data.regression().settle(sums);
    return new Side(data, beliefs, beliefs, new Side.Learnt(solved.prior(), solved.ridges()));
  }

  private Subspace unexplained(Sides sides) {
    Adjacency adjacency = problem.adjacency();
    Blocks<Matrix> partners = Exchange.send(adjacency.columns(), sides.columns().beliefs());
    Downweighting downweighting = problem.downweighting();
    Blocks<double[]> residuals =
        adjacency
            .rows()
            .pairedWith(sides.rows().beliefs())
            .zip(
                partners,
                (own, columns) ->
                    downweighting.shrink(
                        own.getKey(),
                        PackedBeliefs.residuals(own.getKey(), own.getValue(), columns)));
    return Subspace.damped(adjacency, residuals, PSEUDO_COUNT);
  }

  private Sides widened(Sides sides, Subspace.Orthonormal leading, int added, double size) {
    Blocks<Matrix> vectors = leading.vectors().map(all -> all.columnRange(0, added));
    double[] scales = scales(vectors, size);
    Side columns = sides.columns().widened(added, size * size);
    return new Sides(
        sides.rows().widened(added, size * size),
        columns.withLastFactors(vectors.map(own -> own.scaleColumns(scales)), leading));
  }

  /**
   * Returns the factors that give each vector a root mean square of {@code size} over the entries.
   */
  private double[] scales(Blocks<Matrix> vectors, double size) {
    Blocks.Join<Links, Matrix, Matrix> ofBlock =
        (links, own) ->
            Matrix.ofColumn(own.scaleRows(links.ofCounts(Math::sqrt).data()).columnNorms());
    double[] norms = problem.adjacency().columns().sum(vectors, ofBlock, Matrix::beside).rowNorms();
    double floor = MIN_RELATIVE_NORM * Vectors.rootMeanSquare(norms);
    double target = size * Math.sqrt((double) problem.values().count());
    return Vectors.map(norms, norm -> floor == 0 ? 0 : target / Math.max(norm, floor));
  }

  private static Matrix columnSums(Links links, Downweighting downweighting) {
    return links
        .pattern()
        .transposeTimes(
            downweighting.shrink(links, links.values()),
            links.partners().size(),
            links.ofCounts(n -> 1));
  }

  private static Matrix rowBias(Links links, Matrix columns, Downweighting downweighting) {
    double[] rest =
        downweighting.shrink(links, PackedBeliefs.residuals(links, zeroBias(links), columns));
    return bias(links, links.pattern().times(rest, Matrix.of(columns.rows(), 1, (j, a) -> 1)));
  }

  private static Matrix zeroBias(Links links) {
    return bias(links, links.ofCounts(n -> 0));
  }

  private static Matrix bias(Links links, Matrix sums) {
    return PackedBeliefs.certain(
        sums.scaleRows(links.ofCounts(n -> 1 / (n + PSEUDO_COUNT)).data()));
  }
}
