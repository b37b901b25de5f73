package irls.spark.catalog;

import irls.core.solve.BadInputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Values by key, in the order of the keys. */
public record Settings(Map<Key, Object> values) implements Serializable {
  public static final Settings NONE = new Settings(new EnumMap<>(Key.class));

  public Settings with(Key key, Object value) {
    return over(NONE, Map.of(key, value));
  }

  /** Returns these settings, and those of {@code fallback} for the keys that they lack. */
  public Settings over(Settings fallback) {
    return over(fallback, Map.of());
  }

  private Settings over(Settings fallback, Map<Key, Object> added) {
    Map<Key, Object> all = new EnumMap<>(Key.class);
    all.putAll(fallback.values);
    all.putAll(values);
    all.putAll(added);
    return new Settings(all);
  }

  public boolean has(Key key) {
    return values.containsKey(key);
  }

  public int integer(Key key) {
    return (Integer) required(key);
  }

  public int integer(Key key, int otherwise) {
    return has(key) ? integer(key) : otherwise;
  }

  public double number(Key key) {
    return (Double) required(key);
  }

  public double number(Key key, double otherwise) {
    return optional(key).orElse(otherwise);
  }

  public Optional<Double> optional(Key key) {
    return Optional.ofNullable((Double) values.get(key));
  }

  public String word(Key key, String otherwise) {
    return (String) values.getOrDefault(key, otherwise);
  }

  public boolean flag(Key key) {
    return Boolean.TRUE.equals(values.get(key));
  }

  /** Returns the settings as in "rank=8 p=0.1". */
  public String describe() {
    return values.entrySet().stream()
        .map(e -> e.getKey().label() + "=" + text(e.getValue()))
        .collect(Collectors.joining(" "));
  }

  /** Writes a value briefly, and the same on every JDK. */
  public static String text(Object value) {
    if (!(value instanceof Double number)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(number).round(new MathContext(15)).stripTrailingZeros();
    return Math.abs(number) < 1e7 && rounded.scale() < 0
        ? rounded.toPlainString()
        : rounded.toString();
  }

  /** Writes the exponents that have no short decimal as fractions, for people to read. */
  public static String withThirds(String text) {
    return text.replace("0.333333333333333", "1/3").replace("0.666666666666667", "2/3");
  }

  private Object required(Key key) {
    if (!has(key)) {
      throw new BadInputException("'" + key.label() + "' must be given");
    }
    return values.get(key);
  }
}
