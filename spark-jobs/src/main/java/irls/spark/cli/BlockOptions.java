package irls.spark.cli;

import irls.core.completion.blocks.Duplicates;
import irls.core.solve.Require;
import irls.spark.completion.engine.Engine;
import irls.spark.completion.index.IndexOptions;
import java.util.Optional;
import picocli.CommandLine.Option;

/** How entries become a matrix in blocks. */
final class BlockOptions {

  @Option(
      names = "--duplicates",
      paramLabel = "mean|last|sum|error",
      order = 63,
      description = "What to do with a repeated pair of ids. Default: mean; for implicit, sum.")
  private Optional<Duplicates> duplicates = Optional.empty();

  @Option(
      names = "--engine",
      paramLabel = "auto|local|spark",
      order = 20,
      description = "Solve on threads (local) or executors (spark). Default: by size.")
  private Engine engine = Engine.AUTO;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      order = 21,
      description = "The number of blocks. Default: by cores and size.")
  private Optional<Integer> partitions = Optional.empty();

  IndexOptions options() {
    partitions.ifPresent(
        count -> Require.between("--partitions", count, 1, IndexOptions.MAX_PARTITIONS));
    return new IndexOptions(engine, partitions.orElse(0), duplicates);
  }
}
