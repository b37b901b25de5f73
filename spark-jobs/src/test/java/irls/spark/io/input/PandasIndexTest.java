package irls.spark.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import irls.spark.Fixtures;
import irls.spark.ObjectStore;
import irls.spark.ParquetWriting;
import irls.spark.io.Messages;
import irls.spark.io.table.TextOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An index as pandas stores it. The footers are those of pandas 2 and 3, without their unused keys.
 */
class PandasIndexTest {
  private static final String FILMS = "required double a; required double b; required double c;";

  @TempDir Path folder;

  private static List<Row> entries(Path input, EntryReader.Values values) {
    return EntryReader.detecting(
            new Tables(Fixtures::spark, ObjectStore.hadoop(), TextOptions.DETECT), Messages.NONE)
        .open(input.toString(), List.of(), values)
        .readInOrder()
        .collectAsList();
  }

  /** In row i, the cell of the field j holds 10 (i + 1) + j. */
  private Path saved(String fields, String index, String columnsName) {
    String footer =
        "{'index_columns': [%s], 'column_indexes': [{'name': %s}]}".formatted(index, columnsName);
    return ParquetWriting.write(
        folder.resolve("t.parquet"),
        fields,
        Map.of("pandas", footer.replace('\'', '"')),
        2,
        (row, i) -> {
          for (int j = 0; j < row.getType().getFieldCount(); j++) {
            if (row.getType().getType(j).toString().contains("double")) {
              row.add(j, 10.0 * (i + 1) + j);
            } else {
              row.add(j, 10L * (i + 1) + j);
            }
          }
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "required int64 who; | 'who' | 23",
        "`` | {'kind': 'range', 'name': 'who', 'start': 5, 'stop': 11, 'step': 3} | 8"
      })
  void theIndexOfAPivotNamesItsRows(String stored, String index, String secondId) {
    assertThat(entries(saved(FILMS + stored, index, "'film'"), EntryReader.Values.NEEDED))
        .hasSize(6)
        .last()
        .hasToString("[" + secondId + ",c,22.0]");
  }

  @Test
  void theLevelsOfAnIndexAreTheIds() {
    Path series =
        saved(
            "required double x; required int64 __index_level_0__; required int64 __index_level_1__;",
            "'__index_level_0__', '__index_level_1__'",
            "null");

    assertThat(entries(series, EntryReader.Values.NEEDED))
        .hasToString("[[11,12,10.0], [21,22,20.0]]");
  }

  @Test
  void anIndexWithoutANameIsNeverTheValue() {
    Path clicks =
        saved(
            "required int64 user; required int64 item; required int64 __index_level_0__;",
            "'__index_level_0__'",
            "null");

    assertThat(entries(clicks, EntryReader.Values.EXPECTED))
        .hasToString("[[10,11,1.0], [20,21,1.0]]");
    assertThatThrownBy(() -> entries(clicks, EntryReader.Values.NEEDED))
        .hasMessageContaining("is an index");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Unnamed: 0", "index"})
  void anIndexInTextIsPassedOver(String heading) {
    Path table =
        Fixtures.write(folder.resolve("t.csv"), heading + ",who,what,stars\n0,a,x,4\n1,b,y,5\n");

    assertThat(entries(table, EntryReader.Values.NEEDED)).hasToString("[[a,x,4.0], [b,y,5.0]]");
  }

  @Test
  void aPriceIndexIsAValue() {
    Path table =
        Fixtures.write(folder.resolve("t.csv"), "land,year,index\na,2020,99.5\nb,2021,101\n");

    assertThat(entries(table, EntryReader.Values.NEEDED))
        .hasToString("[[a,2020,99.5], [b,2021,101.0]]");
  }

  @Test
  void aWideTableNeedsOneIdForEachRow() {
    Path table =
        saved(FILMS + "required int64 year; required int64 shop;", "'year', 'shop'", "'film'");

    assertThatThrownBy(() -> entries(table, EntryReader.Values.NEEDED))
        .hasMessageContaining("index of 2 levels");
  }

  @Test
  void anIndexOfRecordsIsPassedOverThoughItHasAName() {
    Path orders =
        saved(
            "required int64 who; required int64 what; required double stars; required int64 order;",
            "'order'",
            "null");

    assertThat(entries(orders, EntryReader.Values.NEEDED))
        .hasToString("[[10,11,12.0], [20,21,22.0]]");
  }

  @Test
  void theIdsOfAPivotInTextNeedNoUsualHeading() {
    String rows =
        IntStream.range(0, 8)
            .mapToObj(i -> 7 * i + 3 + ",4".repeat(12) + "\n")
            .collect(Collectors.joining());
    Path table = Fixtures.write(folder.resolve("t.csv"), "who,a,b,c,d,e,f,g,h,i,j,k,l\n" + rows);

    assertThat(entries(table, EntryReader.Values.NEEDED))
        .hasSize(96)
        .last()
        .hasToString("[52,l,4.0]");
  }
}
