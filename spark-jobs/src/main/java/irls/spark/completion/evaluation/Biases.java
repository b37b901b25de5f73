package irls.spark.completion.evaluation;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Layout;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The baseline for values: the mean, plus a shrunken bias for each row and each column. */
public record Biases(Blocks<double[]> rows, Blocks<double[]> columns) {
  /** A member's bias is its mean misfit, as if it had so many more entries without any. */
  private static final double PADDING = 5;

  private static final int ROUNDS = 2;

  public static Biases of(BlockMatrix matrix) {
    Layout layout = matrix.columns();
    double mean = matrix.values().mean();
    Blocks<int[]> counts = matrix.columnCounts();
    Blocks<double[]> rows = matrix.rowCounts().map(block -> new double[block.length]);
    Blocks<double[]> columns = null;
    for (int round = 0; round < ROUNDS; round++) {
      columns =
          matrix
              .blocks()
              .zip(rows, (block, own) -> columnSums(block, own, mean, layout))
              .exchange(layout.blocks(), parts -> parts)
              .zip(counts, Biases::shrunken);
      columns = round + 1 < ROUNDS ? columns : columns.keep();
      rows =
          matrix
              .blocks()
              .zip(
                  columns.toAll(),
                  (block, all) ->
                      ofRows(block, all.stream().flatMapToDouble(Arrays::stream).toArray(), mean));
    }
    return new Biases(rows, columns);
  }

  private static List<double[]> columnSums(
      EntryBlock block, double[] rows, double mean, Layout layout) {
    double[] sums = new double[layout.size()];
    for (int i = 0; i < rows.length; i++) {
      for (int e = block.pattern().start(i); e < block.pattern().start(i + 1); e++) {
        sums[block.pattern().column(e)] += block.values()[e] - mean - rows[i];
      }
    }
    return IntStream.range(0, layout.blocks())
        .mapToObj(b -> Arrays.copyOfRange(sums, layout.start(b), layout.end(b)))
        .toList();
  }

  private static double[] shrunken(List<double[]> parts, int[] counts) {
    double[] biases = new double[counts.length];
    parts.forEach(sums -> Vectors.add(biases, 1, sums));
    Arrays.setAll(biases, j -> biases[j] / (counts[j] + PADDING));
    return biases;
  }

  private static double[] ofRows(EntryBlock block, double[] columns, double mean) {
    double[] biases = new double[block.pattern().rows()];
    for (int i = 0; i < biases.length; i++) {
      for (int e = block.pattern().start(i); e < block.pattern().start(i + 1); e++) {
        biases[i] += block.values()[e] - mean - columns[block.pattern().column(e)];
      }
      biases[i] /= block.pattern().length(i) + PADDING;
    }
    return biases;
  }
}
