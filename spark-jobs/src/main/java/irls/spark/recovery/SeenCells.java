package irls.spark.recovery;

import irls.core.completion.Entries;
import irls.core.operator.MeasurementOperator;
import irls.core.solve.Require;
import irls.spark.io.Frames;
import irls.spark.io.InputFile;
import irls.spark.io.Shape;
import irls.spark.io.input.EntryReader;
import irls.spark.io.input.TableEntries;
import irls.spark.io.matrixmarket.MatrixMarket;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import irls.spark.io.table.WideTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;

/**
 * The positions and values of some entries or Fourier coefficients, as a user's file gives them.
 * The values of a repeated position are averaged, and one that is missing was not seen.
 *
 * @param parts the real parts, and then any imaginary ones
 * @param rows the labels of a wide table's rows, or nothing; likewise {@code columns}
 */
record SeenCells(List<Entries> parts, List<String> rows, List<String> columns) {

  private record Cell(int row, int column, double real, double imaginary) {}

  static SeenCells read(String file, Optional<Shape> shape, EntryReader reader) {
    Configuration hadoop = reader.tables().hadoop();
    SeenCells cells;
    if (reader.tables().isMatrixMarket(file)) {
      cells = ofMatrixMarket(file, hadoop);
    } else {
      TableEntries entries = reader.open(file, List.of());
      cells = entries.table() instanceof WideTable wide ? ofWide(wide) : ofLong(entries, shape);
    }
    Shape found = new Shape(cells.parts.get(0).rows(), cells.parts.get(0).columns());
    Require.that(
        shape.orElse(found).equals(found),
        "%s is %s, but --shape is %s",
        file,
        found,
        shape.orElse(found));
    return cells;
  }

  private static SeenCells ofMatrixMarket(String file, Configuration hadoop) {
    try (MatrixMarket in = new MatrixMarket(InputFile.single(file, hadoop), hadoop)) {
      MatrixMarket.Header header = in.header();
      Require.that(!header.field().equals("pattern"), "%s has positions, but no values", file);
      return of(
          file,
          header.rows(),
          header.columns(),
          header.field().equals("complex"),
          Stream.generate(in::next)
              .takeWhile(Objects::nonNull)
              .map(
                  entry ->
                      new Cell(
                          (int) entry.row() - 1,
                          (int) entry.column() - 1,
                          entry.real(),
                          entry.imaginary())));
    }
  }

  private static SeenCells ofWide(WideTable wide) {
    List<Row> lines = all(wide.cells(), wide.layout().fields());
    List<String> headings = wide.labels();
    int width = headings.size();
    Stream<Cell> cells =
        IntStream.range(0, lines.size())
            .boxed()
            .flatMap(
                i ->
                    IntStream.range(0, width)
                        .mapToObj(j -> new Cell(i, j, number(lines.get(i), j), 0)));
    return new SeenCells(
        of(wide.name(), lines.size(), width, false, cells).parts,
        IntStream.range(0, lines.size())
            .mapToObj(
                i ->
                    wide.layout().rowIds().isPresent()
                        ? Frames.text(lines.get(i).get(width))
                        : "" + (i + 1))
            .toList(),
        headings);
  }

  private static SeenCells ofLong(TableEntries entries, Optional<Shape> given) {
    Table table = entries.table();
    Require.that(
        given.isPresent(), "%s lists positions, so --shape ROWSxCOLUMNS is required", table.name());
    Shape shape = given.orElseThrow();
    List<Field> fields = new ArrayList<>(entries.columns().fields());
    fields.add(Field.place("place"));
    Optional<Integer> imaginary = table.findColumn("imaginary");
    imaginary.ifPresent(column -> fields.add(new Field(column, Field.Kind.NUMBER, "imaginary")));
    Require.that(
        imaginary.isPresent() || table.ownWidth() != 4 || !table.header().isEmpty(),
        "%s has a fourth column without a name; give it the header row,column,value,imaginary, or remove that column",
        table.name());
    return of(
        table.name(),
        shape.rows(),
        shape.columns(),
        imaginary.isPresent(),
        all(table, fields).stream()
            .map(
                line ->
                    new Cell(
                        index(line, 0, shape.rows()),
                        index(line, 1, shape.columns()),
                        number(line, 2),
                        imaginary.isPresent() ? number(line, 4) : 0)));
  }

  private static List<Row> all(Table table, List<Field> fields) {
    return table.scan(fields, table.pieces(fields).isPresent()).pick(rows -> rows);
  }

  private static double number(Row line, int field) {
    return line.isNullAt(field) ? Double.NaN : line.getDouble(field);
  }

  private static int index(Row line, int field, int most) {
    String text = Frames.text(line.get(field));
    double index = NumberUtils.toDouble(text, Double.NaN);
    Require.that(
        index >= 1 && index <= most && index % 1 == 0,
        "%s: the %s must be a whole number from 1 to %d, not '%s'",
        line.get(3),
        field == 0 ? "row" : "column",
        most,
        text);
    return (int) index - 1;
  }

  private static SeenCells of(
      String file, long rows, long columns, boolean complex, Stream<Cell> cells) {
    Require.that(
        (double) rows * (double) columns <= (double) MeasurementOperator.MAX_NUMBERS,
        "%s: %d x %d is beyond the limit of 2^28 cells",
        file,
        rows,
        columns);
    Collection<List<Cell>> byPosition =
        cells
            .filter(cell -> !Double.isNaN(cell.real + cell.imaginary))
            .collect(
                Collectors.groupingBy(
                    cell -> cell.row * columns + cell.column, TreeMap::new, Collectors.toList()))
            .values();
    Require.that(!byPosition.isEmpty(), "%s has no values", file);
    return new SeenCells(
        Stream.<ToDoubleFunction<Cell>>of(Cell::real, Cell::imaginary)
            .limit(complex ? 2 : 1)
            .map(
                part ->
                    Entries.of(
                        (int) rows,
                        (int) columns,
                        byPosition.stream().mapToInt(same -> same.get(0).row).toArray(),
                        byPosition.stream().mapToInt(same -> same.get(0).column).toArray(),
                        byPosition.stream()
                            .mapToDouble(
                                same -> same.stream().mapToDouble(part).average().orElseThrow())
                            .toArray()))
            .toList(),
        List.of(),
        List.of());
  }
}
