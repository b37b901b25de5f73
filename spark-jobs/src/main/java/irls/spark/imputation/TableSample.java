package irls.spark.imputation;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.ColumnMoments;
import irls.core.completion.blocks.Duplicates;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.Triples;
import irls.core.imputation.TableModel;
import irls.core.linalg.Draws;
import irls.spark.completion.engine.LazyEngine;
import irls.spark.io.rows.Scan;
import irls.spark.session.Engine;
import irls.spark.session.Placement;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;

/**
 * The rows that a table's model is fitted to. All columns' parameters are well determined by some
 * thousands of values each, so a tall table gives a sample, in which a row's chance is that of its
 * rarest column.
 *
 * @param scales of all given values
 * @param rows all that the table has
 * @param emptyRows those without a value
 * @param matrix the standardised values, unless no column varies
 */
record TableSample(List<Moments> scales, long rows, long emptyRows, Optional<BlockMatrix> matrix) {
  private static final double MOST_PER_COLUMN = 20_000;
  private static final double FEWEST_PER_COLUMN = 2_000;
  private static final double ENTRIES = 2e6;

  private record Survey(ColumnMoments columns, long[] rows, long empty) implements Serializable {
    static Survey of(Iterator<double[]> part, int width) {
      ColumnMoments columns = new ColumnMoments(width);
      long rows = 0;
      long empty = 0;
      for (; part.hasNext(); rows++) {
        double[] row = part.next();
        boolean any = false;
        for (int j = 0; j < width; j++) {
          if (!Double.isNaN(row[j])) {
            columns.add(j, row[j]);
            any = true;
          }
        }
        empty += any ? 0 : 1;
      }
      return new Survey(columns, new long[] {rows}, empty);
    }

    Survey plus(Survey next) {
      return new Survey(
          columns.plus(next.columns), ArrayUtils.addAll(rows, next.rows), empty + next.empty);
    }
  }

  private record Drawn(int part, int rows, Triples entries) implements Serializable {}

  /** Reads a table of doubles twice. */
  static TableSample of(Scan table, ImputeSettings settings, LazyEngine engine) {
    int width = table.schema().size();
    Survey survey = table.fold(part -> Survey.of(numbers(part), width), Survey::plus);
    List<Moments> scales = survey.columns().all();
    long rows = LongStream.of(survey.rows()).sum();
    if (scales.stream().allMatch(scale -> scale.deviation() == 0)) {
      return new TableSample(scales, rows, survey.empty(), Optional.empty());
    }
    long seed = settings.fit().controls().seed();
    Blocks<Drawn> drawn =
        engine.blocks(
            table,
            (part, own) ->
                draw(
                    part,
                    numbers(own),
                    Arrays.stream(survey.rows()).limit(part).sum(),
                    scales,
                    seed));
    return new TableSample(
        scales,
        rows,
        survey.empty(),
        Optional.of(matrix(drawn, width, settings, engine.placement())));
  }

  /** Returns a row's cells, with NaN for a gap. */
  static double[] numbers(Row row) {
    double[] values = new double[row.size()];
    Arrays.setAll(values, j -> row.isNullAt(j) ? Double.NaN : row.getDouble(j));
    return values;
  }

  private static Iterator<double[]> numbers(Stream<Row> rows) {
    return rows.map(TableSample::numbers).iterator();
  }

  /** A row's lot depends on its number, and so not on the partitions. */
  private static Drawn draw(
      int part, Iterator<double[]> rows, long first, List<Moments> scales, long seed) {
    double wanted = Math.max(FEWEST_PER_COLUMN, Math.min(MOST_PER_COLUMN, ENTRIES / scales.size()));
    IntStream.Builder drawnRows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int count = 0;
    for (long number = first; rows.hasNext(); number++) {
      double[] row = rows.next();
      double lot = Draws.lot(~seed, number);
      if (IntStream.range(0, row.length)
          .anyMatch(
              j ->
                  TableModel.informs(row[j], scales.get(j))
                      && lot * scales.get(j).count() < wanted)) {
        for (int j = 0; j < row.length; j++) {
          if (TableModel.informs(row[j], scales.get(j))) {
            drawnRows.add(count);
            columns.add(j);
            values.add(TableModel.standardised(row[j], scales.get(j)));
          }
        }
        count++;
      }
    }
    return new Drawn(
        part,
        count,
        new Triples(
            drawnRows.build().toArray(),
            columns.build().toArray(),
            values.build().toArray(),
            new double[0]));
  }

  private static BlockMatrix matrix(
      Blocks<Drawn> drawn, int width, ImputeSettings settings, Placement placement) {
    List<int[]> sizes = drawn.map(part -> new int[] {part.rows(), part.entries().size()}).collect();
    Layout parts = Layout.ofSizes(sizes.stream().mapToInt(size -> size[0]).toArray());
    long entries = sizes.stream().mapToLong(size -> size[1]).sum();
    // Several copies of each entry, and a row's covariances.
    double bytes =
        150.0 * entries
            + 10.0 * Math.pow(Math.min(settings.fit().rank(), width) + 8.0, 2) * parts.size();
    Engine engine = placement.fit(settings.engine(), bytes, entries);
    int blocks =
        settings.partitions() > 0
            ? settings.partitions()
            : (int) Math.min(placement.cores(engine), 1 + entries / 5_000);
    Blocks<Triples> numbered =
        drawn.map(
            part ->
                new Triples(
                    Arrays.stream(part.entries().rows())
                        .map(i -> parts.start(part.part()) + i)
                        .toArray(),
                    part.entries().columns(),
                    part.entries().values(),
                    part.entries().weights()));
    return BlockMatrix.of(
        engine.take(numbered),
        Layout.even(parts.size(), blocks),
        Layout.even(width, blocks),
        Duplicates.LAST);
  }
}
