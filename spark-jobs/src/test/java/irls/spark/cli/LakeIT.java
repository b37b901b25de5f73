package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import irls.spark.Fixtures;
import irls.spark.io.Locations;
import irls.spark.io.input.Tables;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import irls.spark.io.table.TextOptions;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real Delta and Iceberg tables, in a real Hive metastore. */
@Tag("release")
class LakeIT extends CommandTest {
  private static final String DELTA = "io.delta.sql.DeltaSparkSessionExtension";

  /** Ten users have rated six items. */
  private static final String RATINGS =
      "select id div 6 user, id % 6 item, double(id % 5) rating from range(60)";

  @TempDir static Path lake;

  @BeforeAll
  static void startASessionWithTheExtensions() {
    assumeTrue(
        LakeIT.class.getResource("/" + DELTA.replace('.', '/') + ".class") != null,
        "needs Delta Lake, which the profile spark-3.5 brings");
    Fixtures.spark().stop();
    System.setProperty("derby.stream.error.file", lake + "/derby.log");
    Fixtures.builder()
        .enableHiveSupport()
        .config("spark.hadoop.javax.jdo.option.ConnectionURL", "jdbc:derby:memory:lake;create=true")
        .config("spark.sql.warehouse.dir", lake + "/warehouse")
        .config("spark.sql.extensions", DELTA)
        .config(
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .config("spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog")
        .config("spark.sql.catalog.ice.type", "hadoop")
        .config("spark.sql.catalog.ice.warehouse", lake + "/ice")
        .getOrCreate();
  }

  @AfterAll
  static void stopIt() {
    Fixtures.spark().stop();
  }

  private long entries(String input) {
    return irls("complete", input, "--rank", 1, "--max-iterations", 2)
        .succeeded()
        .summary()
        .get("entries")
        .asLong();
  }

  private Dataset<Row> read(String input) {
    Table table =
        new Tables(() -> spark, Locations.hadoop(spark), TextOptions.DETECT)
            .open(input, name -> false);
    return table.readInOrder(Field.all(table.headings(), List.of(), List.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "delta, shop.ratings, warehouse/shop.db, */*/*.parquet, item=1",
    "iceberg, ice.shop.ratings, ice/shop, */data/*/*.parquet, data/item=1"
  })
  void aTableIsTheSameByNameByPathAndByGlob(
      String source, String name, String parent, String files, String part) {
    spark.sql("create database if not exists shop");
    spark.sql("create table " + name + " using " + source + " partitioned by (item) as " + RATINGS);
    String above = lake + "/" + parent;
    List<String> inputs =
        List.of(
            name,
            above + "/ratings",
            above,
            above + "/rat*",
            above + "/" + files,
            above + "/ratings/*");

    spark.sql("delete from " + name + " where user >= 7");
    assertThat(inputs).allSatisfy(input -> assertThat(read(input).count()).as(input).isEqualTo(42));
    assertThat(entries(above + "/rat*")).isEqualTo(42);
    assertThat(irls("complete", above + "/ratings/" + part).refusal())
        .contains("part of the " + source + " table");

    spark.sql("alter table " + name + " add columns (device string)");
    spark.sql("insert into " + name + " (user, item, rating, device) values (20, 1, 4.0, 'phone')");
    for (String input : inputs) {
      assertThat(read(input).selectExpr("count(*)", "count(device)").first().mkString(" "))
          .as(input)
          .isEqualTo("43 1");
    }
    assertThat(entries(name)).isEqualTo(43);
  }

  @Test
  void severalTablesAndPlainFilesAreReadAsOne() {
    spark.sql(RATINGS).write().format("delta").save(folder + "/all/region=eu");
    spark.sql(RATINGS + " where id < 10").write().format("delta").save(folder + "/all/region=us");
    spark.sql(RATINGS + " where id < 3").write().parquet(folder + "/all/region=jp");
    spark.sql("delete from delta.`" + folder + "/all/region=eu` where user > 0");
    assertThat(read(folder + "/all").groupBy("region").count().orderBy("region").collectAsList())
        .hasToString("[[eu,6], [jp,3], [us,10]]");
    assertThat(read("delta.`" + folder + "/all/region=eu`").count()).isEqualTo(6);
  }
}
