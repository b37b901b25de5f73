package irls.spark.catalog;

import irls.core.solve.BadInputException;
import java.math.BigDecimal;
import java.util.Locale;

/** The settings of problems and solvers. In a study, each is also a column of the results. */
public enum Key {
  ROWS(Type.INTEGER),
  COLUMNS(Type.INTEGER),
  RANK(Type.INTEGER),
  OVERSAMPLING(Type.NUMBER),
  MEASUREMENTS(Type.INTEGER),
  CONDITION(Type.NUMBER),
  NOISE(Type.NUMBER),
  OUTLIERS(Type.NUMBER),
  COMPLEX(Type.FLAG),
  P(Type.NUMBER),
  ROBUST(Type.FLAG),
  MAX_ITERATIONS(Type.INTEGER),
  TOLERANCE(Type.NUMBER);

  /** A value is held as an Integer, a Double, a Boolean or a String. */
  public enum Type {
    INTEGER,
    NUMBER,
    FLAG,
    WORD;

    /** Reads a value, or says what was expected of {@code name}. */
    public Object parse(String name, String text) {
      try {
        return switch (this) {
          case INTEGER -> decimal(text).intValueExact();
          case NUMBER -> decimal(text).doubleValue();
          case FLAG -> flag(text);
          case WORD -> text;
        };
      } catch (ArithmeticException | NumberFormatException e) {
        String expected =
            this == FLAG ? "true or false" : this == NUMBER ? "a number" : "a whole number";
        throw new BadInputException(name + " must be " + expected + ", not '" + text + "'", e);
      }
    }

    /** Reads a decimal number of ordinary length and size. */
    public static BigDecimal decimal(String text) {
      if (text.length() > 40 || !text.matches("[^eE]+([eE][-+]?\\d{1,2})?")) {
        throw new NumberFormatException(text);
      }
      return new BigDecimal(text);
    }

    private static boolean flag(String text) {
      if (!text.matches("(?i)true|false|yes|no")) {
        throw new NumberFormatException(text);
      }
      return text.matches("(?i)true|yes");
    }
  }

  private final Type type;

  Key(Type type) {
    this.type = type;
  }

  public Type type() {
    return type;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
