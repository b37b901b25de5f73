package irls.spark.cli;

import irls.core.solve.BadInputException;
import java.io.PrintWriter;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what went wrong into one message and an exit status. */
final class Failures {
  private static final int BAD_INPUT = 2;
  private static final int OTHER = 1;

  private Failures() {}

  static int report(ParameterException problem) {
    PrintWriter err = problem.getCommandLine().getErr();
    err.println("error: " + problem.getMessage());
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  static int report(Throwable failure, PrintWriter err, boolean verbose) {
    if (verbose) {
      failure.printStackTrace(err);
    }
    // What a task throws arrives wrapped in Spark's own exceptions.
    BadInputException bad = ExceptionUtils.throwableOfType(failure, BadInputException.class);
    if (bad != null) {
      err.println("error: " + bad.getMessage());
      return BAD_INPUT;
    }
    if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
      err.println(
          "error: out of memory; raise the heap (IRLS_JAVA_OPTS=-Xmx16g, or spark-submit's memory options)");
      return OTHER;
    }
    String cause = ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("");
    err.println("error: " + cause + (verbose ? "" : " (--verbose shows more)"));
    return OTHER;
  }
}
