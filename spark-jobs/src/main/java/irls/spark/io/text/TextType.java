package irls.spark.io.text;

import irls.spark.io.NumberStyle;
import irls.spark.io.Numbers;
import irls.spark.io.table.Field;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The types a text column can take without losing anything, from the narrowest to the widest. */
enum TextType {
  INTEGER,
  DECIMAL,
  TEXT;

  DataType type() {
    return switch (this) {
      case INTEGER -> DataTypes.LongType;
      case DECIMAL -> DataTypes.DoubleType;
      case TEXT -> DataTypes.StringType;
    };
  }

  static TextType of(String text, Field.Kind kind, NumberStyle style) {
    if (Numbers.isPlainInteger(text)) {
      return text.length() <= 15 || kind == Field.Kind.ID ? INTEGER : TEXT;
    }
    // Leading zeros, a plus or very many digits mark a code rather than a quantity.
    if (kind == Field.Kind.ID || Numbers.isGrouped(text) || text.matches("[+0]\\d+|\\d{16,}")) {
      return TEXT;
    }
    try {
      return Double.isNaN(Numbers.parse(text, style)) ? INTEGER : DECIMAL;
    } catch (NumberFormatException notANumber) {
      return TEXT;
    }
  }

  TextType widen(TextType other) {
    return compareTo(other) >= 0 ? this : other;
  }

  Object convert(String text, NumberStyle style) {
    if (this == TEXT) {
      return text;
    }
    if (Numbers.isMissing(text)) {
      return null;
    }
    return this == INTEGER ? (Object) Long.parseLong(text) : (Object) Numbers.parse(text, style);
  }
}
