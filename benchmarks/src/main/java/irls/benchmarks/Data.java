package irls.benchmarks;

import irls.core.completion.Entries;
import irls.core.completion.blocks.Triples;
import irls.core.linalg.Draws;
import irls.core.planted.LowRankModel;
import irls.core.planted.PlantedRatings;
import irls.core.solve.LowRankMatrix;
import irls.spark.io.Boxed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Problems as the Parquet tables {@code train} and {@code test}, made once for all contenders. */
final class Data {
  private static final StructType SCHEMA = StructType.fromDDL("user int, item int, rating double");
  private static final int SLICE = 2_000_000;

  private Data() {}

  /** Returns a copy of a folder's {@code train.csv.gz} and {@code test.csv.gz}. */
  static Path copyOf(Path folder) {
    return prepared(folder.getFileName().toString(), "copy", folder);
  }

  /** Returns {@link PlantedRatings}, with one more held out for every twenty. */
  static Path ratings(int rows, int columns, int count) {
    return prepared(
        "ratings-" + rows + "x" + columns + "-" + count, "ratings", rows, columns, count);
  }

  /** Returns entries of a planted matrix: so many in each row, and one more held out. */
  static Path exact(int rows, int columns, int rank, double condition, double perRow) {
    return prepared(
        "exact-" + rows + "x" + columns, "exact", rows, columns, rank, condition, perRow);
  }

  private static Path prepared(String name, Object... recipe) {
    Path folder = Processes.HOME.resolve("target/data/" + name);
    if (!Files.exists(folder.resolve("test/_SUCCESS"))) {
      List<Object> arguments = new ArrayList<>(List.of(recipe));
      arguments.add(0, folder);
      Processes.java("-Xmx12g", Data.class, arguments.toArray());
    }
    return folder;
  }

  public static void main(String[] arguments) {
    SparkSession spark = Sessions.start(Sessions.TWO_CORES);
    List<String> parts = List.of("train", "test");
    if (arguments[1].equals("copy")) {
      parts.forEach(
          part ->
              write(
                  spark
                      .read()
                      .schema(SCHEMA)
                      .option("header", true)
                      .csv(arguments[2] + "/" + part + ".csv.gz")
                      .repartition(2),
                  arguments[0],
                  part));
    } else {
      double[] sizes =
          IntStream.range(2, arguments.length)
              .mapToDouble(a -> Double.parseDouble(arguments[a]))
              .toArray();
      boolean exact = arguments[1].equals("exact");
      Entries all =
          exact
              ? planted((int) sizes[0], (int) sizes[1], (int) sizes[2], sizes[3], sizes[4])
              : PlantedRatings.of((int) sizes[0], (int) sizes[1], (int) (sizes[2] * 21 / 20), 1);
      for (String part : parts) {
        int[] chosen =
            IntStream.range(0, all.size())
                .filter(e -> (exact ? e < all.rows() : e % 21 == 0) == part.equals("test"))
                .toArray();
        write(frame(spark, all, chosen), arguments[0], part);
      }
    }
    spark.stop();
  }

  /** The first entries, one for each row, are those to hold out. */
  private static Entries planted(int rows, int columns, int rank, double condition, double perRow) {
    Draws draws = Draws.of(1, 0);
    LowRankMatrix truth = LowRankModel.of(rows, columns, rank).withCondition(condition).draw(draws);
    double unit = truth.norm() / Math.sqrt((double) rows * columns);
    int[] row = new int[rows + (int) (rows * perRow)];
    int[] column = new int[row.length];
    for (int i = 0, e = rows; i < rows; i++) {
      int count = (int) ((i + 1) * perRow) - (int) (i * perRow);
      int[] drawn = draws.uniform().ints(0, columns).distinct().limit(count + 1L).toArray();
      for (int d = 0; d <= count; d++) {
        int at = d == 0 ? i : e++;
        row[at] = i;
        column[at] = drawn[d];
      }
    }
    return Entries.of(
        rows,
        columns,
        row,
        column,
        IntStream.range(0, row.length)
            .mapToDouble(e -> truth.get(row[e], column[e]) / unit)
            .toArray());
  }

  private static Dataset<Row> frame(SparkSession spark, Entries all, int[] chosen) {
    int slices = 2 * (1 + chosen.length / (2 * SLICE));
    List<Boxed<Triples>> parts = new ArrayList<>();
    for (long s = 0; s < slices; s++) {
      int[] some =
          Arrays.copyOfRange(
              chosen, (int) (s * chosen.length / slices), (int) ((s + 1) * chosen.length / slices));
      parts.add(
          new Boxed<>(
              new Triples(
                  IntStream.of(some).map(all::row).toArray(),
                  IntStream.of(some).map(all::column).toArray(),
                  IntStream.of(some).mapToDouble(all::value).toArray(),
                  new double[0])));
    }
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(parts, slices)
            .map(Boxed::value)
            .flatMap(
                part ->
                    IntStream.range(0, part.size())
                        .mapToObj(
                            e ->
                                RowFactory.create(
                                    part.rows()[e], part.columns()[e], part.values()[e]))
                        .iterator()),
        SCHEMA);
  }

  private static void write(Dataset<Row> table, String folder, String part) {
    table.write().mode("overwrite").parquet(folder + "/" + part);
  }
}
