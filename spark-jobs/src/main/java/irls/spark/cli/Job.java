package irls.spark.cli;

import irls.core.linalg.Backend;
import irls.spark.io.LocalFiles;
import irls.spark.report.Report;
import irls.spark.session.JobSession;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command. It may use Spark, and whatever it throws becomes a message and an exit status. */
abstract class Job implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin private SparkOptions sparkOptions;
  JobSession spark;

  abstract void run(Console console);

  @Override
  public final Integer call() {
    try (JobSession session = sparkOptions.open()) {
      spark = session;
      if (((Main) spec.root().userObject()).ownsProcess()) {
        session.configureLogging(sparkOptions.verbose());
        Failures.reportThoseOfOtherThreads(spec.commandLine().getErr(), sparkOptions.verbose());
        loadLibrariesMeanwhile();
        session.startIfSubmitted();
      }
      run(new Console(spec.commandLine().getOut(), spec.commandLine().getErr()));
      return 0;
    } catch (Exception | Error e) { // Spark throws checked exceptions without declaring them
      return Failures.report(located(e), spec.commandLine().getErr(), sparkOptions.verbose());
    }
  }

  private Throwable located(Throwable failure) {
    return spec.mixins().values().stream()
        .map(CommandSpec::userObject)
        .filter(OutputOptions.class::isInstance)
        .findFirst()
        .flatMap(output -> LocalFiles.diskFailure(((OutputOptions) output).location, failure))
        .map(Throwable.class::cast)
        .orElse(failure);
  }

  /**
   * While the input is opened, a second core has nothing else to do. But unless the environment has
   * set OpenBLAS to one thread, JavaCPP looks up the function for that, which can deadlock with
   * another thread's loading of a native library.
   */
  private void loadLibrariesMeanwhile() {
    boolean reports =
        spec.mixins().values().stream()
            .anyMatch(mixin -> mixin.userObject() instanceof ReportOptions);
    Thread loader =
        new Thread(
            () -> {
              if ("1".equals(System.getenv("OPENBLAS_NUM_THREADS"))) {
                Backend.blas();
              }
              if (reports) {
                Report.rehearse();
              }
            },
            "irls-loader");
    loader.setDaemon(true);
    // The same failure is reported where the job needs the library.
    loader.setUncaughtExceptionHandler((thread, failure) -> {});
    loader.start();
  }
}
