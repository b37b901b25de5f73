package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Connectivity;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The start for entries in several components. Each has leading singular vectors of its own, and
 * the plain start would spend the rank on some of them. Stacked into one basis, they all get all of
 * it.
 */
final class AlignedStart {
  private static final int ITERATIONS = 8;

  private AlignedStart() {}

  /** Returns the start, if several components have more columns than the rank. */
  static Optional<Iterate> of(BlockMatrix matrix, int rank, MisfitScale misfitScale, long seed) {
    Connectivity components = Connectivity.of(matrix);
    if (Arrays.stream(components.columns()).filter(columns -> columns > rank).count() < 2) {
      return Optional.empty();
    }
    Collection<List<Integer>> groups =
        IntStream.range(0, matrix.columns().size())
            .boxed()
            .collect(Collectors.groupingBy(j -> components.ofColumn()[j]))
            .values();
    Iterate entries = Iterate.start(matrix, misfitScale);
    Matrix basis = Draws.of(seed, 0).gaussian(matrix.columns().size(), rank);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Matrix v = basis;
      basis =
          orthonormalIn(
              groups,
              matrix
                  .blocks()
                  .sum(
                      entries.parts(),
                      (block, part) -> part.transposeTimes(block, part.times(block, v)),
                      Matrix::plus));
    }
    Matrix right = basis;
    Blocks<Iterate.Part> parts =
        matrix
            .blocks()
            .zip(
                entries.parts(),
                (block, part) -> {
                  Matrix left = part.times(block, right);
                  return new Iterate.Part(
                      left,
                      right,
                      Vectors.plus(part.sparse(), -1, block.pattern().sample(left, right)),
                      part.misfit());
                })
            .keep();
    return Optional.of(Iterate.of(matrix, parts));
  }

  private static Matrix orthonormalIn(Collection<List<Integer>> groups, Matrix basis) {
    Matrix result = Matrix.zeros(basis.rows(), basis.columns());
    for (List<Integer> group : groups) {
      Matrix q = Qr.of(basis.selectRows(group.stream().mapToInt(j -> j).toArray())).q();
      for (int at = 0; at < group.size(); at++) {
        System.arraycopy(q.row(at), 0, result.data(), group.get(at) * basis.columns(), q.columns());
      }
    }
    return result;
  }
}
