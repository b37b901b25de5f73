package irls.spark.io.result;

import irls.core.solve.Iteration;
import irls.spark.io.ReadFailures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A solver's trace as the table {@code trace}. It is written and read without Spark, which not all
 * commands need.
 */
public final class Traces {
  private static final StructType SCHEMA =
      new StructType()
          .add("iteration", DataTypes.IntegerType)
          .add("seconds", DataTypes.DoubleType)
          .add("residual", DataTypes.DoubleType)
          .add("smoothing", DataTypes.DoubleType)
          .add("passes", DataTypes.IntegerType);

  private Traces() {}

  public static void write(Folder folder, List<Iteration> trace, TableFormat format) {
    if (format == TableFormat.CSV) {
      csv(folder, trace);
      return;
    }
    ParquetFiles.write(
        folder.child("trace"),
        SCHEMA,
        trace.stream()
            .map(
                step ->
                    RowFactory.create(
                        step.number(),
                        step.seconds(),
                        step.residual(),
                        step.smoothing().isPresent() ? step.smoothing().getAsDouble() : null,
                        step.passes()))
            .toList());
  }

  public static List<Iteration> read(Folder folder) {
    Stream<String[]> lines =
        folder.child("trace.csv").exists()
            ? folder.readText("trace.csv").lines().skip(1).map(line -> line.split(",", -1))
            : parquet(folder.child("trace")).stream();
    return lines
        .map(
            line ->
                new Iteration(
                    Integer.parseInt(line[0]),
                    Double.parseDouble(line[1]),
                    Double.parseDouble(line[2]),
                    line[3].isEmpty()
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(Double.parseDouble(line[3])),
                    Integer.parseInt(line[4])))
        .toList();
  }

  private static List<String[]> parquet(Folder table) {
    List<String[]> lines = new ArrayList<>();
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), table.path())
            .withConf(table.hadoop())
            .build()) {
      for (Group step = reader.read(); step != null; step = reader.read()) {
        Group values = step;
        lines.add(
            IntStream.range(0, SCHEMA.size())
                .mapToObj(
                    c ->
                        values.getFieldRepetitionCount(c) == 0 ? "" : values.getValueToString(c, 0))
                .toArray(String[]::new));
      }
      return lines;
    } catch (IOException e) {
      throw ReadFailures.of(table.toString(), e);
    }
  }

  private static void csv(Folder folder, List<Iteration> trace) {
    folder.write(
        "trace.csv",
        out -> {
          out.write("iteration,seconds,residual,smoothing,passes\n");
          for (Iteration step : trace) {
            String smoothing =
                step.smoothing().isPresent() ? "" + step.smoothing().getAsDouble() : "";
            out.write(
                step.number()
                    + ","
                    + step.seconds()
                    + ","
                    + step.residual()
                    + ","
                    + smoothing
                    + ","
                    + step.passes()
                    + "\n");
          }
        });
  }
}
