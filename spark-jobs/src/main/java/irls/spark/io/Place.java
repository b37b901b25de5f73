package irls.spark.io;

import irls.core.solve.BadInputException;
import java.util.function.LongSupplier;

/**
 * Names lines of a file in messages.
 *
 * @param linesBefore counts the lines ahead of the part being read, which only a message needs
 */
record Place(String file, LongSupplier linesBefore) {
  private static final int SHOWN = 40;

  static Place in(String file) {
    return new Place(file, () -> 0);
  }

  String line(long line) {
    return file + ", line " + (linesBefore.getAsLong() + line);
  }

  BadInputException error(long line, String cause) {
    return new BadInputException(line(line) + ": " + cause);
  }

  /** Quotes a user's text, shortened and without control characters. */
  static String quote(String text) {
    String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }
}
