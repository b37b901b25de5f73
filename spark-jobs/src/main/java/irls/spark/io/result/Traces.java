package irls.spark.io.result;

import irls.core.solve.Iteration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * Writes a solver's trace as the table {@code trace}, without Spark, which not all commands need.
 */
public final class Traces {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          "message trace { optional int32 iteration; optional double seconds;"
              + " optional double residual; optional double smoothing; optional int32 passes; }");

  private Traces() {}

  public static void write(Folder folder, List<Iteration> trace, TableFormat format) {
    if (format == TableFormat.CSV) {
      csv(folder, trace);
      return;
    }
    Folder file = folder.child("trace").child("part-00000.parquet");
    try (ParquetWriter<Group> out =
        ExampleParquetWriter.builder(file.path())
            .withConf(folder.hadoop())
            .withType(SCHEMA)
            .build()) {
      for (Iteration step : trace) {
        Group row =
            new SimpleGroup(SCHEMA)
                .append("iteration", step.number())
                .append("seconds", step.seconds())
                .append("residual", step.residual());
        step.smoothing().ifPresent(value -> row.add("smoothing", value));
        out.write(row.append("passes", step.passes()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": " + e.getMessage(), e);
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
