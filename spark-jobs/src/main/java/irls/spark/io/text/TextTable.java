package irls.spark.io.text;

import irls.core.solve.BadInputException;
import irls.spark.io.ColumnTypes;
import irls.spark.io.InputFile;
import irls.spark.io.Place;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import irls.spark.io.table.Field;
import irls.spark.io.table.Reading;
import irls.spark.io.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Delimited text in one or more files, each with its own dialect. Spark's CSV reader is not used
 * because it cannot name the line of a bad value.
 */
public record TextTable(String name, List<TextPart> parts, Reading reading) implements Table {
  private static final long PART_BYTES = 4 << 20;

  /** About how many times larger text is than its compressed file. */
  private static final long COMPRESSION = 5;

  public static TextTable open(
      String input, List<InputFile> files, Reading reading, Predicate<String> isColumnName) {
    List<TextPart> parts = new ArrayList<>();
    for (InputFile file : files) {
      byte[] head = file.head(Sniffer.SAMPLE_BYTES, reading.hadoop());
      Sniffer.detect(file.name(), head, reading.options(), isColumnName)
          .ifPresent(dialect -> parts.addAll(TextPart.of(file, dialect, PART_BYTES)));
    }
    if (parts.isEmpty()) {
      throw new BadInputException(input + ": there are no rows");
    }
    TextTable table = new TextTable(input, parts, reading);
    parts.forEach(table::requireSameColumns);
    return table;
  }

  private void requireSameColumns(TextPart part) {
    List<String> own = part.dialect().header();
    if (part.dialect().width() != width() || !(own.isEmpty() || fold(own).equals(fold(header())))) {
      throw Place.in(part.file().name())
          .error(
              part.dialect().firstLine(),
              "the columns differ from those of " + parts.get(0).file().name());
    }
  }

  private static List<String> fold(List<String> names) {
    return names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
  }

  @Override
  public String describe() {
    long files = parts.stream().filter(part -> part.from() == 0).count();
    return (files > 1 ? files + " files, the first " : "") + parts.get(0).dialect().describe();
  }

  @Override
  public Optional<String> guesses() {
    return parts.stream()
        .filter(part -> reading.options().encoding().isEmpty())
        .filter(part -> part.dialect().encoding().equals(Encodings.WESTERN.name()))
        .findFirst()
        .map(
            part ->
                part.file().name()
                    + " is not Unicode, and was read as windows-1252; pass --encoding if its letters are from another code page"
                    + Encodings.suggestion(
                            part.file().head(1 << 16, reading.hadoop()), Encodings.WESTERN)
                        .map(name -> ", such as " + name)
                        .orElse(""));
  }

  public boolean isSpaceSeparated() {
    return parts.get(0).dialect().delimiter().equals(Records.SPACE);
  }

  @Override
  public int width() {
    return parts.get(0).dialect().width();
  }

  @Override
  public List<String> header() {
    return parts.get(0).dialect().header();
  }

  @Override
  public boolean isUntyped() {
    return true;
  }

  @Override
  public Dataset<Row> read(List<Field> fields) {
    return records(fields).frame();
  }

  @Override
  public Scan scanTyped(List<Field> fields, boolean onThreads) {
    Scan text = scan(fields, onThreads);
    return fields.stream().allMatch(field -> field.kind().isNumeric())
        ? text
        : TextType.narrowed(text, fields, parts.get(0).dialect().numbers());
  }

  @Override
  public SparkRows records(List<Field> fields) {
    return pieces(fields).orElseThrow().onSpark(reading.spark().get());
  }

  @Override
  public Optional<Pieces> pieces(List<Field> fields) {
    long bytes =
        parts.stream()
            .mapToLong(
                part -> (part.to() - part.from()) * (part.file().compressed() ? COMPRESSION : 1))
            .sum();
    return Optional.of(
        new Pieces(
            schema(fields),
            parts.size(),
            bytes,
            new TextReader(parts, fields, new SerializableConfiguration(reading.hadoop()))));
  }

  private static StructType schema(List<Field> fields) {
    return ColumnTypes.of(
        fields.stream().map(Field::name).toList(),
        f -> fields.get(f).kind().isNumeric() ? DataTypes.DoubleType : DataTypes.StringType);
  }
}
