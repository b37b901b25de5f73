package irls.spark.catalog;

import irls.core.solve.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** The settings of problems and solvers. In a study, each is also a column of the results. */
public enum Key {
  ROWS(Type.INTEGER),
  COLUMNS(Type.INTEGER),
  RANK(Type.INTEGER),
  SPARSITY(Type.INTEGER),
  ROW_SPARSITY(Type.INTEGER),
  COLUMN_SPARSITY(Type.INTEGER),
  COMPONENT_SPARSITY(Type.INTEGER),
  NON_NEGATIVE(Type.FLAG),
  NORM(Type.NUMBER),
  OVERSAMPLING(Type.NUMBER),
  SAMPLING_RATE(Type.NUMBER),
  MEASUREMENTS(Type.INTEGER),
  CONDITION(Type.NUMBER),
  NOISE(Type.NUMBER),
  OUTLIERS(Type.NUMBER),
  COMPLEX(Type.FLAG),
  DECAY(Type.NUMBER),
  IMPULSES(Type.NUMBER),
  PERTURBATION(Type.NUMBER),
  P(Type.NUMBER),
  Q(Type.NUMBER),
  ALPHA(Type.NUMBER),
  BETA(Type.NUMBER),
  NOISE_LEVEL(Type.NUMBER),
  MULTILEVEL(Type.FLAG),
  BEST_TERMS(Type.FLAG),
  PROXIMAL(Type.NUMBER),
  STRUCTURES(Type.WORD),
  ONE_SIDED(Type.FLAG),
  RANK_P(Type.NUMBER),
  RANK_WEIGHT(Type.NUMBER),
  ENTRIES_P(Type.NUMBER),
  ENTRIES_WEIGHT(Type.NUMBER),
  ROWS_P(Type.NUMBER),
  ROWS_WEIGHT(Type.NUMBER),
  COLUMNS_P(Type.NUMBER),
  COLUMNS_WEIGHT(Type.NUMBER),
  RESIDUAL(Type.WORD),
  RESIDUAL_ORDER(Type.INTEGER),
  RESIDUAL_COLUMNS(Type.INTEGER),
  RESIDUAL_P(Type.NUMBER),
  RESIDUAL_WEIGHT(Type.NUMBER),
  OMEGA(Type.NUMBER),
  START(Type.NUMBER),
  STARTS(Type.INTEGER),
  SMOOTHING(Type.WORD),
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
          case NUMBER -> number(text);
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
    private static BigDecimal decimal(String text) {
      if (text.length() > 40 || !text.matches("[^eE]+([eE][-+]?\\d{1,2})?")) {
        throw new NumberFormatException(text);
      }
      return new BigDecimal(text);
    }

    /** A fraction is allowed, since exponents such as 2/3 have no exact decimal. */
    private static double number(String text) {
      int slash = text.indexOf('/');
      return slash < 0
          ? decimal(text).doubleValue()
          : decimal(text.substring(0, slash))
              .divide(decimal(text.substring(slash + 1)), MathContext.DECIMAL128)
              .doubleValue();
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
