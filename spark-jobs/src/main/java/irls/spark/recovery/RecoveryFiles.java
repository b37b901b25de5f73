package irls.spark.recovery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.ComplexMatrix;
import irls.core.solve.Iteration;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.StructureKind;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Output;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Writes what {@code recover} has found for one problem. */
public record RecoveryFiles(Recovered recovered, Output output) {
  /** The most magnitudes of a structure that the summary keeps for the report. */
  private static final int KEPT_MAGNITUDES = 200;

  public void write(ProblemFiles.Labelled problem) {
    Folder folder = output.folder();
    Estimate estimate = recovered.result().estimate();
    if (recovered.imaginary().isPresent()) {
      MatrixFiles.write(
          folder, "estimate", new ComplexMatrix(recovered.real(), recovered.imaginary().get()));
    } else {
      MatrixFiles.write(folder, "estimate", recovered.real());
    }
    if (estimate.factored() && recovered.imaginary().isEmpty()) {
      MatrixFiles.write(folder, "left", estimate.matrix().left());
      MatrixFiles.write(folder, "right", estimate.matrix().right());
      if (!problem.columns().isEmpty()) {
        writeFactors("row", problem.rows(), estimate.matrix().left());
        writeFactors("column", problem.columns(), estimate.matrix().right());
        output.summary().putArray("findings").add("column_factors");
      }
    }
    output.writeRun(recovered.result());
    summarise(estimate);
  }

  private void writeFactors(String side, List<String> labels, Matrix factor) {
    StructType schema = new StructType().add(side, DataTypes.StringType);
    for (int a = 1; a <= factor.columns(); a++) {
      schema = schema.add("factor_" + a, DataTypes.DoubleType);
    }
    output.write(
        side + "_factors",
        schema,
        IntStream.range(0, labels.size())
            .mapToObj(
                i ->
                    RowFactory.create(
                        Stream.concat(
                                Stream.of(labels.get(i)), Arrays.stream(factor.row(i)).boxed())
                            .toArray()))
            .toList());
  }

  private void summarise(Estimate estimate) {
    Iteration last = recovered.result().trace().get(recovered.result().iterations() - 1);
    Judgement judgement = recovered.judgement();
    ObjectNode summary = output.summary();
    summary
        .put("stop_reason", recovered.stopReason().label())
        .put("verdict", judgement.kind().label())
        .put("explanation", judgement.sentence())
        .put("residual", last.residual())
        .put("relative_residual", judgement.validity().residual())
        .put("held_out_error", judgement.validity().heldOutError())
        .put("noise", judgement.validity().noise())
        .put("fit_seconds", last.seconds());
    estimate.orders().forEach(summary.putObject("orders")::put);
    estimate.findings().heldOutErrors().forEach(summary.putArray("held_out_errors")::add);
    new TreeMap<>(estimate.chosen()).forEach(output.settings()::put);
    ObjectNode magnitudes = summary.putObject("magnitudes");
    for (int t = 0; t < estimate.orderNames().size(); t++) {
      addSorted(
          estimate.findings().magnitudes().get(t),
          magnitudes.putObject(estimate.orderNames().get(t)));
    }
    if (magnitudes.isEmpty()) {
      StructureKind kind = estimate.factored() ? StructureKind.RANK : StructureKind.ENTRIES;
      addSorted(
          estimate.factored()
              ? estimate.matrix().svd().values()
              : kind.magnitudes(recovered.sizes()),
          magnitudes.putObject(kind.orderLabel()));
    }
  }

  /**
   * Adds magnitudes over the largest, by their place from 1. Of many, the later ones are thinned
   * out.
   */
  private static void addSorted(double[] magnitudes, ObjectNode byPlace) {
    double[] sorted = magnitudes.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    IntStream.range(0, count == 0 ? 0 : KEPT_MAGNITUDES)
        .map(
            k ->
                (int)
                    Math.min(
                        count,
                        Math.max(k + 1, Math.round(Math.pow(count, k / (KEPT_MAGNITUDES - 1.0))))))
        .forEach(
            place ->
                byPlace.put(
                    "" + place, Vectors.relative(sorted[count - place], sorted[count - 1])));
  }
}
