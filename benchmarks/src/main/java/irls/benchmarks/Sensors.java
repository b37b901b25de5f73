package irls.benchmarks;

import static org.apache.spark.sql.functions.col;

import irls.core.linalg.Draws;
import irls.core.nonlinear.Formula;
import irls.core.nonlinear.NrIrls;
import irls.spark.fitting.FitPlan;
import irls.spark.fitting.GroupFits;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Readings of y = b1 (1 - exp(-b2 x)) with noise and a tenth of faults, and our fit of them. */
final class Sensors {
  private Sensors() {}

  /** Writes (sensor, x, y, true_b1). */
  static void write(Path file, int sensors, int readings) throws IOException {
    Draws draws = Draws.of(1, 0);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("sensor,x,y,true_b1\n");
      for (int sensor = 1; sensor <= sensors; sensor++) {
        int b1 = draws.uniform().nextInt(200, 300);
        double b2 = draws.uniform().nextDouble(3e-3, 8e-3);
        for (int i = 1; i <= readings; i++) {
          int x = 800 * i / readings;
          double error = draws.gaussian() * (draws.uniform().nextInt(10) == 0 ? 80 : 2);
          out.write(
              String.format(
                  Locale.ROOT,
                  "%d,%d,%.2f,%d\n",
                  sensor,
                  x,
                  -b1 * Math.expm1(-b2 * x) + error,
                  b1));
        }
      }
    }
  }

  public static void main(String[] arguments) {
    SparkSession spark = Sessions.start(Sessions.TWO_CORES);
    Dataset<Row> rows =
        spark
            .read()
            .schema("sensor int, x double, y double, true_b1 double")
            .option("header", true)
            .csv(arguments[0])
            .cache();
    long count = rows.count();
    FitPlan plan =
        new FitPlan(
            Formula.parse("y ~ b1*(1-exp(-b2*x))", List.of("b1", "b2")),
            new double[] {300, 1e-3},
            NrIrls.ofP(1),
            3.5);
    Figures.time(Integer.parseInt(arguments[1]), () -> Ours.consume(fits(rows, count, plan)));
    Figures.report(
        "error",
        fits(rows, count, plan)
            .join(rows.select(col("sensor").as("key"), col("true_b1")).distinct(), "key")
            .selectExpr("avg(abs(estimates[0] / true_b1 - 1))")
            .first()
            .getDouble(0));
    spark.stop();
  }

  private static Dataset<Row> fits(Dataset<Row> rows, long count, FitPlan plan) {
    return GroupFits.of(rows, col("sensor"), List.of(col("y"), col("x")), count, plan);
  }
}
