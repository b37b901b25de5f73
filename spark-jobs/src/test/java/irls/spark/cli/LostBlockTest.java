package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.io.Cursors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import scala.collection.JavaConverters;

/** The input comes in another order at each reading, and Spark loses blocks that it has kept. */
@Tag("long")
class LostBlockTest extends CommandTest {
  private static final int PARTS = 6;
  private static final AtomicInteger LOST = new AtomicInteger();

  private String restless(String query) {
    Dataset<Row> table = spark.sql(query);
    int firstRdd = spark.sparkContext().newRddId();
    LOST.set(0);
    JavaRDD<Row> rows =
        table
            .javaRDD()
            .mapPartitionsWithIndex(
                (part, own) -> {
                  if (part == PARTS - 1) {
                    loseBlocks(firstRdd);
                  }
                  List<Row> shuffled = new ArrayList<>(Cursors.stream(own).toList());
                  Collections.shuffle(shuffled);
                  return shuffled.iterator();
                },
                false);
    spark.createDataFrame(rows, table.schema()).createOrReplaceGlobalTempView("restless");
    return "global_temp.restless";
  }

  @SuppressWarnings("deprecation") // its successor is not in Scala 2.12
  private static void loseBlocks(int firstRdd) {
    BlockManager blocks = SparkEnv.get().blockManager();
    for (BlockId id :
        JavaConverters.seqAsJavaList(
            blocks.getMatchingBlockIds(
                any ->
                    any instanceof RDDBlockId block
                        && block.rddId() > firstRdd
                        && block.splitIndex() == 0))) {
      blocks.removeBlock(id, true);
      LOST.incrementAndGet();
    }
  }

  @AfterEach
  void aBlockWasLost() {
    spark.catalog().dropGlobalTempView("restless");
    assertThat(LOST).hasPositiveValue();
  }

  @Test
  void everyPredictionIsOnItsOwnRow() {
    String products =
        IntStream.range(0, 400)
            .mapToObj(e -> e / 20 + "," + e % 20 + "," + (1 + e / 20) * (1 + e % 20) + "\n")
            .collect(Collectors.joining());
    Path model =
        irls("complete", file(products), "--method", "hm-irls", "--rank", 1).succeeded().output();
    Outcome predicted =
        irls(
                "predict",
                model,
                restless("select id div 20 row, id % 20 column from range(0, 400, 1, 6)"))
            .succeeded();
    assertThat(
            predicted
                .table("predictions")
                .where("abs(prediction - (1 + row) * (1 + column)) < 1e-6")
                .distinct()
                .count())
        .isEqualTo(400);
  }

  @Test
  void everyFilledCellIsOnItsOwnRowInBothTables() {
    Outcome filled =
        irls(
                "impute",
                restless(
                    "select id, sin(id) a, if(id % 7 = 0, null, 2 * sin(id)) b, 3 * sin(id) + cos(id) / 100 c from range(0, 600, 1, 6)"))
            .succeeded();
    assertThat(filled.table("filled").where("abs(b - 2 * sin(id)) < 0.1").distinct().count())
        .isEqualTo(600);
    assertThat(filled.table("filled_sd").where("(b is not null) = (id % 7 = 0)").count())
        .isEqualTo(600);
    assertThat(filled.column("filled_sd", "id")).isEqualTo(filled.column("filled", "id"));
  }

  @Test
  void everyResidualIsOnItsOwnRow() {
    Outcome fit =
        irls(
                "fit",
                restless(
                    "select id % 3 g, double(id) x, (1 + id % 3) * id + sin(id) y from range(0, 300, 1, 6)"),
                "--model",
                "y ~ b*x",
                "--start",
                "b=1",
                "--by",
                "g")
            .succeeded();
    assertThat(
            fit.table("residuals")
                .where("abs(residual - sin(x)) < 0.5 and abs(fitted + residual - y) < 1e-9")
                .distinct()
                .count())
        .isEqualTo(300);
  }
}
