package irls.spark.io;

import irls.core.solve.Require;
import java.io.Serializable;

/** The numbers of rows and columns. */
public record Shape(int rows, int columns) implements Serializable {

  /** Reads text like 40x10, given for an option. */
  public static Shape parse(String option, String text) {
    Require.that(
        text.matches("[1-9]\\d{0,8}[xX][1-9]\\d{0,8}"),
        "%s must be like 40x10, not '%s'",
        option,
        text);
    String[] parts = text.split("[xX]", -1);
    return new Shape(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
  }

  public long size() {
    return (long) rows * columns;
  }

  @Override
  public String toString() {
    return rows + "x" + columns;
  }
}
