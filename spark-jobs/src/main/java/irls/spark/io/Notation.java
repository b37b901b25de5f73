package irls.spark.io;

import java.io.Serializable;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;

/**
 * How the cells of a column are written, and so what each of them is.
 *
 * @param typed whether the format has types. Its text is then text, whatever it spells.
 */
public record Notation(boolean typed, NumberStyle style, MissingMarker missing)
    implements Serializable {
  public static final Notation TYPED = new Notation(true, NumberStyle.PLAIN, MissingMarker.NONE);
  public static final Notation PLAIN = new Notation(false, NumberStyle.PLAIN, MissingMarker.NONE);

  /** What one cell is. A date is text. */
  public enum Cell {
    GAP,
    NUMBER,
    /** Digits that a number would not keep, such as 007 or twenty of them. */
    CODE,
    TEXT
  }

  public Notation with(MissingMarker other) {
    return new Notation(typed, style, other);
  }

  public Cell kindOf(Object cell) {
    if (cell == null || isMarked(cell)) {
      return Cell.GAP;
    }
    if (cell instanceof Number number) {
      boolean inexact = cell instanceof Long && Math.abs(number.doubleValue()) > 0x1p53;
      return Double.isNaN(number.doubleValue()) ? Cell.GAP : inexact ? Cell.CODE : Cell.NUMBER;
    }
    if (typed || !(cell instanceof String text)) {
      return Cell.TEXT;
    }
    if (Numbers.isNumber(text)) {
      return Numbers.isCode(text) ? Cell.CODE : Cell.NUMBER;
    }
    return Numbers.isMissing(text) ? Cell.GAP : Cell.TEXT;
  }

  /** Returns whether the user's marker matches a cell, in the cell's own type. */
  public boolean isMarked(Object cell) {
    if (cell == null || missing.isEmpty()) {
      return false;
    }
    if (cell instanceof Number number) {
      return (cell instanceof Float ? missing.as(DataTypes.FloatType) : missing)
          .marks(number.doubleValue());
    }
    String text = cell.toString();
    return missing.marks(text) || (!typed && Numbers.isNumber(text) && missing.marks(number(text)));
  }

  /** Returns the test for a gap in a column of Spark's, where it is not null. */
  public Column isGap(Column cell, DataType type) {
    if (type instanceof NumericType) {
      Column value = cell.cast(DataTypes.DoubleType);
      return functions
          .isnan(value)
          .or(value.isin((Object[]) ArrayUtils.toObject(missing.as(type).numbers())));
    }
    Column text = cell.cast(DataTypes.StringType);
    Column marked = text.isInCollection(missing.texts());
    return typed ? marked : marked.or(functions.lower(text).isInCollection(Numbers.MISSING));
  }

  /** Returns the value of a cell that is a number or a code, or NaN if its marks are ambiguous. */
  public double number(Object cell) {
    try {
      return cell instanceof Number given
          ? given.doubleValue()
          : Numbers.parse((String) cell, style);
    } catch (NumberFormatException explainedWhenTheColumnIsRead) {
      return Double.NaN;
    }
  }

  /** Returns a cell as a category's value, or null for a gap. "none" is an answer here. */
  public String level(Object cell) {
    String text = String.valueOf(cell).strip();
    boolean answer = text.equalsIgnoreCase("none") && !isMarked(cell);
    return answer || kindOf(cell) != Cell.GAP ? text : null;
  }
}
