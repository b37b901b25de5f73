package irls.spark.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command. It may use Spark, and whatever it throws becomes a message and an exit status. */
abstract class Job implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin SparkOptions spark;

  abstract void run(Console console);

  @Override
  public final Integer call() {
    try (SparkOptions options = spark) {
      options.configureLogging();
      run(new Console(spec.commandLine().getOut(), spec.commandLine().getErr()));
      return 0;
    } catch (Exception
        | OutOfMemoryError e) { // Spark throws checked exceptions without declaring them
      return Failures.report(e, spec.commandLine().getErr(), spark.verbose());
    }
  }
}
