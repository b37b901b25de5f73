package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import irls.spark.Fixtures;
import irls.spark.io.result.Contents;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Summary;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands in this JVM, on the shared session. */
abstract class CommandTest {
  final SparkSession spark = Fixtures.spark();
  @TempDir Path folder;
  private int names;

  /** What a command printed, and the folder it was to write. */
  record Outcome(int status, String out, String err, Path output) {

    Outcome succeeded() {
      assertThat(status).as(err).isZero();
      return this;
    }

    /** Returns the one message of a refusal. */
    String refusal() {
      assertThat(status).as(out + err).isEqualTo(2);
      assertThat(err).doesNotContain("Exception", "\tat ");
      List<String> errors = err.lines().filter(line -> line.startsWith("error: ")).toList();
      assertThat(errors).hasSize(1);
      return errors.get(0);
    }

    JsonNode summary() {
      return Summary.read(
          Folder.at(output.toString(), Fixtures.spark().sparkContext().hadoopConfiguration()));
    }

    Dataset<Row> table(String name) {
      return Fixtures.spark().read().parquet(output.resolve(name).toString());
    }

    /** Returns the rows in the order in which they were written. */
    List<Row> rows(String table) {
      return table(table).orderBy("_metadata.file_name", "_metadata.row_index").collectAsList();
    }

    <T> List<T> column(String table, String column) {
      return rows(table).stream().map(row -> row.<T>getAs(column)).toList();
    }

    double[] numbers(String table, String column) {
      return this.<Number>column(table, column).stream().mapToDouble(Number::doubleValue).toArray();
    }
  }

  Path file(String text) {
    return Fixtures.write(folder.resolve("input" + ++names + ".csv"), text);
  }

  /** Writes a header, and then the cells of each row between commas. A null is an empty cell. */
  Path file(String header, int rows, IntFunction<Object[]> row) {
    return file(
        IntStream.range(0, rows)
            .mapToObj(
                i ->
                    Stream.of(row.apply(i))
                        .map(cell -> Objects.toString(cell, ""))
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  Path parquet(String query) {
    Path path = folder.resolve("input" + ++names);
    spark.sql(query).coalesce(1).write().parquet(path.toString());
    return path;
  }

  /** Runs a command into a new folder, all of whose files a later run must know as its own. */
  Outcome irls(Object... arguments) {
    Outcome outcome = irlsInto(folder.resolve("result" + ++names), arguments);
    Folder result = Folder.at(outcome.output().toString(), new Configuration(false));
    Contents.requireOwn(
        result, result.names().stream().filter(name -> !name.matches("journal|replays")).toList());
    return outcome;
  }

  Outcome irlsInto(Path output, Object... arguments) {
    return exactly(
        output, Stream.concat(Arrays.stream(arguments), Stream.of("--output", output)).toArray());
  }

  static Outcome exactly(Path output, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString(), output);
  }
}
