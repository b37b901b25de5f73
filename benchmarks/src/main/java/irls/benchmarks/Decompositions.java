package irls.benchmarks;

import breeze.linalg.DenseMatrix;
import irls.core.linalg.Backend;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.SvdRoute;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;

/** The dense decompositions under JMH: through Breeze, and by direct calls of LAPACK. */
@State(Scope.Thread)
public class Decompositions {
  @Param({
    "qr 100x12",
    "qr 5000x14",
    "cholesky 33x33",
    "cholesky 1500x1500",
    "svd 12x12",
    "svd 300x300"
  })
  public String work;

  private String kind;
  private Matrix matrix;

  @Setup
  public void draw() {
    String[] words = work.split("[ x]", -1);
    kind = words[0];
    matrix = Draws.of(1, 0).gaussian(Integer.parseInt(words[1]), Integer.parseInt(words[2]));
    matrix = kind.equals("cholesky") ? matrix.gram().plusDiagonal(1) : matrix;
  }

  @Benchmark
  public Object ours() {
    return switch (kind) {
      case "qr" -> Qr.of(matrix);
      case "svd" -> SvdRoute.LAPACK.of(matrix);
      default -> Cholesky.of(matrix);
    };
  }

  @Benchmark
  public Object breeze() {
    if (kind.equals("svd")) {
      return SvdRoute.BREEZE.of(matrix);
    }
    DenseMatrix<Object> input = matrix.toBreeze();
    if (kind.equals("cholesky")) {
      return breeze.linalg.cholesky.ImplCholesky_DM$.MODULE$.apply(input);
    }
    var parts = breeze.linalg.qr$reduced$impl_reduced_DM_Double$.MODULE$.apply(input);
    return new Qr(Matrix.fromBreeze(parts.q()), Matrix.fromBreeze(parts.r()));
  }

  static void compare() throws RunnerException {
    Map<String, Double> microseconds = new TreeMap<>();
    for (RunResult result :
        Passes.measure("Decompositions.(ours|breeze)", "--add-modules=jdk.incubator.vector")) {
      microseconds.put(
          result.getParams().getParam("work") + " " + result.getPrimaryResult().getLabel(),
          1e6 / result.getPrimaryResult().getStatistics().getPercentile(50));
    }
    microseconds.forEach((name, time) -> Figures.print("  %-30s %12.2f microseconds", name, time));
    for (SvdRoute route : SvdRoute.values()) {
      Race.show(
          "the first SVD of a process, by " + route,
          IntStream.range(0, 3)
              .mapToDouble(
                  run ->
                      Processes.run(Processes.java(Decompositions.class, route)).median("seconds"))
              .toArray());
    }
  }

  /** Takes a route, and times its first use once the native library is loaded. */
  public static void main(String[] route) {
    Backend.blas();
    Matrix small = Draws.of(1, 0).gaussian(12, 12);
    Figures.time(1, () -> SvdRoute.valueOf(route[0]).of(small));
  }
}
