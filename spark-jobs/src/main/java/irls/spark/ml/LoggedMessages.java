package irls.spark.ml;

import irls.core.solve.Iteration;
import irls.spark.io.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;

/** Sends a stage's messages to Spark's log, and keeps the warnings for its summary. */
@SuppressWarnings("AnnotateFormatMethod")
record LoggedMessages(Logger log, String uid, List<String> warnings) implements Messages {
  LoggedMessages(Logger log, String uid) {
    this(log, uid, new ArrayList<>());
  }

  @Override
  public void progress(String format, Object... arguments) {
    log.info("{}: {}", uid, String.format(Locale.ROOT, format, arguments));
  }

  @Override
  public void result(String format, Object... arguments) {
    progress(format, arguments);
  }

  @Override
  public void iteration(Iteration step) {
    progress("%s", step);
  }

  @Override
  public void warn(String format, Object... arguments) {
    String warning = String.format(Locale.ROOT, format, arguments);
    warnings.add(warning);
    log.warn("{}: {}", uid, warning);
  }
}
