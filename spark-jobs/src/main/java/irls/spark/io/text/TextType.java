package irls.spark.io.text;

import irls.spark.io.ColumnTypes;
import irls.spark.io.NumberStyle;
import irls.spark.io.Numbers;
import irls.spark.io.rows.Scan;
import irls.spark.io.table.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The types a text column can take without losing anything, from the narrowest to the widest. */
enum TextType {
  INTEGER,
  DECIMAL,
  TEXT;

  /** Gives each column of text the narrowest type that holds it, which takes a pass. */
  static Scan narrowed(Scan text, List<Field> fields, NumberStyle style) {
    TextType[] types =
        text.fold(
            rows -> narrowest(rows, fields, style),
            (some, more) ->
                IntStream.range(0, some.length)
                    .mapToObj(f -> some[f].widen(more[f]))
                    .toArray(TextType[]::new));
    return text.map(
        ColumnTypes.of(fields.stream().map(Field::name).toList(), f -> types[f].type()),
        row -> {
          Object[] values = new Object[types.length];
          Arrays.setAll(
              values,
              f -> row.get(f) instanceof String cell ? types[f].convert(cell, style) : row.get(f));
          return RowFactory.create(values);
        });
  }

  private static TextType[] narrowest(Stream<Row> rows, List<Field> fields, NumberStyle style) {
    TextType[] types = new TextType[fields.size()];
    Arrays.setAll(types, f -> fields.get(f).kind().isNumeric() ? DECIMAL : INTEGER);
    rows.forEach(
        row -> {
          for (int f = 0; f < types.length; f++) {
            if (types[f] != TEXT && row.get(f) instanceof String cell) {
              types[f] = types[f].widen(of(cell, fields.get(f).kind(), style));
            }
          }
        });
    return types;
  }

  private DataType type() {
    return switch (this) {
      case INTEGER -> DataTypes.LongType;
      case DECIMAL -> DataTypes.DoubleType;
      case TEXT -> DataTypes.StringType;
    };
  }

  private static TextType of(String text, Field.Kind kind, NumberStyle style) {
    if (Numbers.isPlainInteger(text)) {
      return text.length() <= 15 || kind == Field.Kind.ID ? INTEGER : TEXT;
    }
    // A plus marks a code too, such as a telephone number.
    if (kind == Field.Kind.ID
        || Numbers.isGrouped(text)
        || Numbers.isCode(text)
        || (text.startsWith("+") && StringUtils.isNumeric(text.substring(1)))) {
      return TEXT;
    }
    try {
      return Double.isNaN(Numbers.parse(text, style)) ? INTEGER : DECIMAL;
    } catch (NumberFormatException notANumber) {
      return TEXT;
    }
  }

  private TextType widen(TextType other) {
    return compareTo(other) >= 0 ? this : other;
  }

  private Object convert(String text, NumberStyle style) {
    if (this == TEXT) {
      return text;
    }
    if (Numbers.isMissing(text)) {
      return null;
    }
    return this == INTEGER ? (Object) Long.parseLong(text) : (Object) Numbers.parse(text, style);
  }
}
