package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.completion.HmIrls;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.spark.cli.EntryOptions.Source;
import irls.spark.completion.Decomposition;
import irls.spark.completion.HmIrlsMethod;
import irls.spark.completion.IndexedMatrix;
import irls.spark.completion.Method;
import irls.spark.io.Folder;
import irls.spark.io.Shape;
import irls.spark.io.StagedResult;
import irls.spark.io.Summary;
import irls.spark.io.Tables;
import irls.spark.io.Traces;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls decompose}. */
@Command(
    name = "decompose",
    description = "Splits a matrix, which may lack entries, into low rank plus sparse.")
final class Decompose extends Job {
  private static final long MAX_ENTRIES = 1L << 28;

  @Parameters(
      paramLabel = "INPUT",
      description = "Matrix Market, or a table of (row id, column id, value).")
  private String input;

  @Option(
      names = "--rank",
      required = true,
      paramLabel = "R",
      order = 1,
      description = "The rank of the low-rank part.")
  private int rank;

  @Option(
      names = "--frame-shape",
      paramLabel = "HEIGHTxWIDTH",
      order = 2,
      description = "Draw each column as a picture of this shape. Default: a square, if it is one.")
  private Optional<String> frame = Optional.empty();

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 3,
      description = "The seed of the random start. Default: 0.")
  private long seed;

  @Mixin private EntryOptions entries;
  @Mixin private BlockOptions blocks;
  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Method method = new HmIrlsMethod(HmIrls.ofRank(rank).withRobust(true).withSeed(seed));
    Tables tables = text.tables(spark);
    Source source = entries.open(input, tables, List.of(), console);
    source.table().shape().ifPresent(this::check);
    try (StagedResult staged = output.stage("decompose", tables.hadoop())) {
      Folder scratch = staged.folder().child("checkpoints");
      ObjectNode summary;
      try (IndexedMatrix data = blocks.index(source, rank, scratch)) {
        blocks.account(source, data, console);
        summary = decompose(method, source, data, staged.folder(), console);
      }
      scratch.delete();
      output.publishWithReport(staged, summary, spark.session(), console);
    }
    console.result("Wrote %s", output.location);
  }

  private ObjectNode decompose(
      Method method, Source source, IndexedMatrix data, Folder folder, Console console) {
    BlockMatrix matrix = data.matrix();
    Shape shape =
        source.table().shape().orElse(new Shape(matrix.rows().size(), matrix.columns().size()));
    check(shape);
    Result<Method.Fit> result = method.fit(data, Method.Course.watchedBy(console::iteration));
    console.warnIfCutShort(result);
    long empty =
        (long) shape.rows() + shape.columns() - matrix.rows().size() - matrix.columns().size();
    long undetermined = empty + result.estimate().findings().get(HmIrlsMethod.UNDETERMINED).count();
    if (undetermined > 0) {
      console.warn(
          "%,d rows and columns have fewer entries than the rank and cannot be determined",
          undetermined);
    }
    int outliers =
        Decomposition.write(result.estimate(), source.table().shape(), folder, output.format);
    Traces.write(folder, result.trace(), output.format);
    console.result(
        "Rank %d plus %,d sparse entries, of %,d seen, in %d iterations. %s",
        rank,
        outliers,
        matrix.values().count(),
        result.iterations(),
        result.stopReason().sentence());

    ObjectNode summary = Summary.of("decompose");
    summary
        .putObject("settings")
        .put("input", input)
        .put("rank", rank)
        .put("frame_shape", frame.orElse(null));
    return summary
        .put("seed", seed)
        .put("rows", shape.rows())
        .put("columns", shape.columns())
        .put("entries", matrix.values().count())
        .put("outliers", outliers)
        .put("undetermined", undetermined)
        .put("stop_reason", result.stopReason().label())
        .put("iterations", result.iterations());
  }

  private void check(Shape shape) {
    Require.that(
        shape.size() <= MAX_ENTRIES,
        "%s: %s is beyond the 2^28 entries that decompose writes out; 'complete --method hm-irls --robust' keeps the factors instead",
        input,
        shape);
    frame.ifPresent(
        text ->
            Require.that(
                Shape.parse("--frame-shape", text).size() == shape.rows(),
                "--frame-shape %s does not have the %d pixels of a column",
                text,
                shape.rows()));
  }
}
