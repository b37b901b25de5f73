package irls.spark.io;

import java.io.Serializable;

/**
 * How a file writes its numbers.
 *
 * @param grouped whether it is known to separate thousands, so that 1,250 is not ambiguous
 */
public record NumberStyle(char decimalMark, boolean grouped) implements Serializable {
  public static final NumberStyle PLAIN = new NumberStyle('.', false);

  char otherMark() {
    return decimalMark == '.' ? ',' : '.';
  }
}
