package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.spark.Fixtures;
import irls.spark.ParquetWriting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.LocalDateTime;
import org.apache.parquet.io.api.Binary;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Parquet with types that Spark refuses. The profile for Spark 3.5 runs this too. */
@Tag("long")
class ForeignTypesIT extends CommandTest {
  /** 2023-11-14T22:13:20Z */
  private static final long START = 1_700_000_000_000_000_000L;

  private static final long DAY = 86_400_000_000_000L;

  @Test
  void predictConvertsOnlyTheColumnsThatNeedIt() {
    Path pairs =
        ParquetWriting.write(
            folder.resolve("pairs"),
            """
            required int32 user; required int32 item; required fixed_len_byte_array(16) key (UUID);
            required int32 clock (TIME(MILLIS,false)); required binary huge (DECIMAL(50,2));
            required boolean flag; required int32 day (DATE); required int64 price (DECIMAL(10,2));
            required int64 local (TIMESTAMP(NANOS,false)); required int64 instant (TIMESTAMP(NANOS,true));
            required group visits (LIST) { repeated group list { required group element {
              required int32 pages; required int64 at (TIMESTAMP(NANOS,false)); } } }
            """,
            1,
            (row, at) ->
                row.append("user", 1)
                    .append("item", 2)
                    .append("key", Binary.fromString("0123456789abcdef"))
                    .append("clock", 61_000)
                    .append(
                        "huge", Binary.fromConstantByteArray(BigInteger.TEN.pow(45).toByteArray()))
                    .append("flag", true)
                    .append("day", 365)
                    .append("price", 199L)
                    .append("local", START + 123_456_789)
                    .append("instant", -1L)
                    .addGroup("visits")
                    .addGroup("list")
                    .addGroup("element")
                    .append("pages", 3)
                    .append("at", START));
    Path model = irls("complete", file(Fixtures.SMALL), "--rank", 1).succeeded().output();
    Row row = irls("predict", model, pairs).succeeded().rows("predictions").get(0);
    assertThat(row.<String>getAs("key")).isEqualTo("30313233-3435-3637-3839-616263646566");
    assertThat(row.<String>getAs("clock")).isEqualTo("00:01:01.000");
    assertThat(row.<String>getAs("huge")).isEqualTo("1" + "0".repeat(43) + ".00");
    assertThat(row.<Boolean>getAs("flag")).isTrue();
    assertThat(row.<java.sql.Date>getAs("day").toLocalDate()).isEqualTo("1971-01-01");
    assertThat(row.<BigDecimal>getAs("price")).isEqualTo("1.99");
    assertThat(row.<LocalDateTime>getAs("local")).isEqualTo("2023-11-14T22:13:20.123456");
    assertThat(row.<java.sql.Timestamp>getAs("instant").toInstant())
        .isEqualTo("1969-12-31T23:59:59.999999Z");
    assertThat(row.getList(row.fieldIndex("visits"))).hasToString("[[3,2023-11-14T22:13:20]]");
  }

  @Test
  void nanosecondsAreTimesToImputeAndFit() {
    Path readings =
        ParquetWriting.write(
            folder.resolve("readings"),
            "required int64 t (TIMESTAMP(NANOS,false)); optional double y; required double z;",
            30,
            (row, at) -> {
              row.append("t", START + at * DAY).append("z", 1.0 * at);
              if (at != 5) {
                row.append("y", 0.5 * at);
              }
            });
    assertThat(irls("impute", readings).succeeded().<LocalDateTime>column("filled", "t").get(1))
        .isEqualTo("2023-11-15T22:13:20");
    assertThat(
            irls("fit", readings, "--model", "y ~ a + b*t", "--start", "a=0,b=1")
                .succeeded()
                .numbers("parameters", "estimate")[1])
        .isCloseTo(0.5, within(1e-6));
  }
}
