package irls.spark.io.text;

import irls.core.solve.BadInputException;
import irls.spark.io.ColumnTypes;
import irls.spark.io.Listing;
import irls.spark.io.Notation;
import irls.spark.io.Place;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import irls.spark.io.rows.UnpackedSize;
import irls.spark.io.table.Field;
import irls.spark.io.table.Reading;
import irls.spark.io.table.Table;
import irls.spark.io.table.Totals;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Delimited text in one or more files, each with its own dialect. Spark's CSV reader is not used
 * because it cannot name the line of a bad value.
 *
 * @param skipsTotals whether a record with a cell such as "Total" is passed over
 */
public record TextTable(String name, TextFiles source, Reading reading, boolean skipsTotals)
    implements Table {
  private static final long PART_BYTES = 4 << 20;

  /** Totals are looked for in at least this many bytes at each end of the table. */
  private static final long END_BYTES = 1 << 14;

  /** More than a number takes, so that the end of a wide table has a whole row. */
  private static final long CELL_BYTES = 64;

  /**
   * A spreadsheet's limit, which bounds the search in a file that can only be read from its start.
   */
  private static final int MOST_ROWS_SEARCHED = 1 << 20;

  /** About how many times larger text is than its compressed file. */
  private static final long COMPRESSION = 5;

  public static TextTable open(Listing listing, Reading reading, Predicate<String> isColumnName) {
    return new TextTable(
        listing.input(), TextFiles.of(listing, reading, isColumnName), reading, false);
  }

  private Dialect firstDialect() {
    return source.files().get(0).dialect();
  }

  @Override
  public String describe() {
    int files = source.files().size();
    return (files > 1 ? files + " files, the first " : "")
        + firstDialect().describe()
        + (source.keys().isEmpty()
            ? ""
            : ", with " + Place.quoteSome(source.keys()) + " from the folders' names");
  }

  @Override
  public Optional<String> guesses() {
    Optional<String> odd =
        source.files().stream()
            .filter(part -> !part.dialect().notes().isEmpty())
            .findFirst()
            .map(part -> part.file().name() + ": " + String.join("; ", part.dialect().notes()));
    return Stream.of(source.note(), odd)
        .flatMap(Optional::stream)
        .reduce((some, more) -> some + "; " + more);
  }

  public boolean isSpaceSeparated() {
    return firstDialect().delimiter().equals(Records.SPACE);
  }

  @Override
  public int width() {
    return source.files().get(0).cells().length;
  }

  @Override
  public List<String> header() {
    return source.header();
  }

  @Override
  public List<String> folderKeys() {
    return source.keys();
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
    return TypedText.of(scan(fields, onThreads), fields, firstDialect().numbers());
  }

  @Override
  public Notation notation(int column) {
    return new Notation(false, firstDialect().numbers(), firstDialect().missing());
  }

  @Override
  public boolean showsTotals() {
    long end = Math.max(END_BYTES, CELL_BYTES * width());
    List<TextPart> first = TextPart.of(source.files().get(0), end);
    List<TextPart> last = TextPart.of(source.files().get(source.files().size() - 1), end);
    return Stream.of(first.get(0), last.get(last.size() - 1))
        .distinct()
        .anyMatch(this::showsTotals);
  }

  private boolean showsTotals(TextPart part) {
    try (Stream<Row> rows =
        TextRows.of(part, Field.cells(positions()), 0, false, reading.hadoop())) {
      return rows.limit(MOST_ROWS_SEARCHED).anyMatch(row -> Totals.isLabelled(RowCells.of(row)));
    } catch (BadInputException metAgainByTheFullRead) {
      return false;
    }
  }

  @Override
  public Table withoutTotals() {
    return new TextTable(name, source, reading, true);
  }

  @Override
  public SparkRows records(List<Field> fields) {
    return pieces(fields).orElseThrow().onSpark(reading.spark().get());
  }

  @Override
  public Optional<Pieces> pieces(List<Field> fields) {
    List<TextPart> parts =
        source.files().stream().flatMap(file -> TextPart.of(file, PART_BYTES).stream()).toList();
    long bytes =
        source.files().stream()
            .mapToLong(file -> file.file().size() * (file.compressed() ? COMPRESSION : 1))
            .sum();
    SerializableConfiguration hadoop = new SerializableConfiguration(reading.hadoop());
    return Optional.of(
        new Pieces(
            schema(fields),
            parts.size(),
            bytes,
            new TextReader(parts, fields, skipsTotals, hadoop),
            UnpackedSize.of(source.files(), TextFile::file, TextFile::compressed, hadoop)));
  }

  private static StructType schema(List<Field> fields) {
    return ColumnTypes.of(
        fields.stream().map(Field::name).toList(),
        f -> fields.get(f).kind().isNumeric() ? DataTypes.DoubleType : DataTypes.StringType);
  }
}
