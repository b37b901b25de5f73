package irls.spark.io.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import irls.core.solve.BadInputException;
import irls.spark.Fixtures;
import irls.spark.io.table.Table;
import irls.spark.io.table.TextOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  private static final String CLEAN = "user,item,rating\nzoé,1,4.5\nbo,2,-3\nbo,1,0.25\n";
  private static final String EXPECTED = "[[zoé,1,4.5], [bo,2,-3.0], [bo,1,0.25]]";

  @TempDir Path folder;

  private static Dataset<Row> entries(Object input) {
    Table table =
        new Tables(Fixtures::spark, new Configuration(), TextOptions.DETECT)
            .open(input.toString(), EntryColumns::isUsualName);
    return table.readInOrder(
        EntryColumns.of(table, Collections.nCopies(3, Optional.empty()), List.of()).fields());
  }

  private static String refusal(Path input) {
    return ExceptionUtils.throwableOfType(
            catchThrowable(() -> entries(input).collectAsList()), BadInputException.class)
        .getMessage();
  }

  private Path file(String text) {
    return Fixtures.write(folder.resolve("table"), text);
  }

  static Stream<String> savedForms() {
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        CLEAN.substring(CLEAN.indexOf('z')),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "::"),
        CLEAN.replace(",", " \t "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace(".", ","),
        CLEAN.replace("\n", ",\n\n,,,\n"),
        CLEAN.replace("user,item,rating", "Who,What,Stars"),
        "\ufeffMy ratings,,\nExported today, at noon\n\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Details,,Values\n" + CLEAN,
        "ids,ids,stars\n" + CLEAN,
        CLEAN.replaceFirst("\n", "\n,,-\n"),
        ",a,b,c\n0,zoé,1,4.5\n1,bo,2,-3\n2,bo,1,0.25\n",
        "RATING,note,Movie ID,userId\n4.5,\"two\nlines, \"\"quoted\"\"\",1,zoé\n\u22123,12\" disc,2,bo\n2.5e-1,,1,bo\n");
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void textReadsTheSameHoweverItWasSaved(String text) {
    assertThat(entries(file(text)).collectAsList()).hasToString(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "x-UTF-32LE-BOM"})
  void aByteOrderMarkTellsTheEncoding(String encoding) throws IOException {
    assertThat(
            entries(Files.writeString(folder.resolve("table"), CLEAN, Charset.forName(encoding)))
                .collectAsList())
        .hasToString(EXPECTED);
  }

  @Test
  void foldersAndGlobsAreReadInTheOrderOfTheirNames() {
    Fixtures.write(folder.resolve("b.csv"), "user;item;rating\nbo;2;-3\nbo;1;0,25\n");
    Fixtures.write(folder.resolve("a.csv"), "user,item,rating\nzoé,1,4.5\n");
    Fixtures.write(folder.resolve("c.csv"), "");
    Fixtures.write(folder.resolve("_SUCCESS"), "not a table");

    assertThat(entries(folder).collectAsList()).hasToString(EXPECTED);
    assertThat(entries(folder + "/*.csv").collectAsList()).hasToString(EXPECTED);
  }

  @Test
  void gzipIsReadAndItsTruncationNoticed() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(lines(100_000).getBytes(UTF_8));
    }

    assertThat(entries(Files.write(folder.resolve("whole"), bytes.toByteArray())).count())
        .isEqualTo(100_000);
    assertThat(
            refusal(
                Files.write(
                    folder.resolve("cut.gz"),
                    Arrays.copyOf(bytes.toByteArray(), bytes.size() - 900))))
        .contains("cut.gz", "truncated");
  }

  @Test
  void aLargeFileIsSplitWithoutLosingRowsOrLineNumbers() {
    String text = lines(1_200_000);
    Dataset<Row> entries = entries(file(text));

    assertThat(entries.rdd().getNumPartitions()).isGreaterThan(1);
    assertThat(entries.selectExpr("count(*)", "sum(value)").first())
        .hasToString("[1200000,7.199994E11]");
    assertThat(refusal(file(text + "1,2,x\n"))).contains("line 1200001: 'x' is not a number");
  }

  static Stream<Arguments> faults() {
    String banner = "%%MatrixMarket matrix coordinate real general\n";
    return Stream.of(
        Arguments.of("", "there are no rows"),
        Arguments.of("1,2\n3,4\n", "found 2 of the 3 columns"),
        Arguments.of("1,1\n1,2,3\n2,1,4\n2,2,4\n", "found 2 of the 3 columns"),
        Arguments.of(CLEAN + "\nbo,3\n", "line 6: 2 fields, where line 1 has 3"),
        Arguments.of(CLEAN + "bo,3,4,5\n", "line 5: 4 fields"),
        Arguments.of(CLEAN + ",3,4\n", "line 5: the id is empty .column 'user'"),
        Arguments.of(CLEAN + "bo,3,1e200\n", "line 5: '1e200' is beyond"),
        Arguments.of(CLEAN + "bo,3,4f\n", "line 5: '4f' is not a number"),
        Arguments.of(
            CLEAN + "bo,3,\"1,250\"\n", "line 5: '1,250' may have a decimal mark or a thousands"),
        Arguments.of(
            "a,b,c,note\n1,1,1,\"open\n2,2,2,x\n", "line 2: a quote is opened and never closed"),
        Arguments.of(CLEAN + "x".repeat(5_000_000), "line 5: .*(longer than|over a million)"),
        Arguments.of(CLEAN + "bo,\0,1\n", "line 5: binary data"),
        Arguments.of("PK\3\4....", "workbook"),
        Arguments.of("PAR1 and then nothing", "cannot be read as Parquet"),
        Arguments.of(banner + "2 2 2\n1 1 5\n", "line 3: the file ends after 1 of its 2 entries"),
        Arguments.of(banner + "2 2 1\n1 1 5\n2 2 5\n", "line 4: more entries"),
        Arguments.of(banner + "2 2 1\n0 1 5\n", "line 3: the row is '0'"),
        Arguments.of(banner + "99999999999 2 1\n", "line 2: the number of rows"),
        Arguments.of(
            banner.replace("real", "complex") + "1 1 1\n1 1 1 1\n",
            "line 1: the values are complex"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void faultsNameTheFileTheLineAndTheCause(String text, String message) {
    Path input = file(text);

    assertThat(refusal(input)).startsWith(input.toString()).containsPattern(message);
  }

  @Test
  void parquetFaultsNameTheFileAndTheRow() {
    Path input = folder.resolve("table");
    Fixtures.spark()
        .sql("select * from values (1, 1, double('NaN')), (1, 2, double('inf'))")
        .coalesce(1)
        .write()
        .parquet(input.toString());

    assertThat(refusal(input))
        .startsWith(input + "/part-")
        .contains("row 2: Infinity is not finite");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "coordinate integer symmetric/% note/2 2 2//1 1 7/2  1 3 | [[1,1,7.0], [2,1,3.0], [1,2,3.0]]",
        "array real general/2 2/1/NaN/3/4 | [[1,1,1.0], [2,1,null], [1,2,3.0], [2,2,4.0]]",
        "array real skew-symmetric/2 2/5 | [[2,1,5.0], [1,2,-5.0]]"
      })
  void matrixMarketIdsAreItsIndices(String body, String expected) {
    assertThat(entries(file("%%MatrixMarket matrix " + body.replace('/', '\n'))).collectAsList())
        .hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "movielens-small/ratings.csv,100836",
    "movietweetings/ratings.dat,100000",
    "filmtrust,35497"
  })
  void publicFilesHaveTheirPublishedCounts(String name, long count) {
    assertThat(entries(Fixtures.publicData(name)).filter("value is not null").count())
        .isEqualTo(count);
  }

  private static String lines(int count) {
    return IntStream.range(0, count)
        .mapToObj(e -> e + "," + e % 1000 + "," + e + "\n")
        .collect(Collectors.joining());
  }
}
