package irls.spark.completion.model;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import irls.spark.io.Frames;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecommendationsTest {
  private final SparkSession spark = Fixtures.spark();

  @ParameterizedTest
  @ValueSource(ints = {1000, 250})
  void blocksOfAnySizeAgreeWithAllPairsSortedBySql(int blockSize) {
    Dataset<Row> users =
        spark.sql(
            "select id, array(sin(id), cos(3 * id)) features, -1 index, sequence(int(id % 3), 600, 3) seen from range(130)");
    Dataset<Row> items =
        spark.sql(
            "select id, array(sin(id * id), sqrt(id) / 20) features, int(id) index, cast(array() as array<int>) seen from range(600)");
    Dataset<Row> expected =
        users
            .as("u")
            .crossJoin(items.as("i"))
            .where("u.id % 3 != i.id % 3")
            .selectExpr(
                "u.id user",
                "row_number() over (partition by u.id order by u.features[0] * i.features[0] + u.features[1] * i.features[1] desc) - 1 pos",
                "i.id item")
            .where("pos < 4");
    Dataset<Row> found =
        new Recommendations(4)
            .lists(listed(users), listed(items), blockSize)
            .selectExpr("id", "posexplode(best.id)");
    assertThat(found.collectAsList())
        .hasSize(520)
        .containsExactlyInAnyOrderElementsOf(expected.collectAsList());
  }

  private static Recommendations.Listed listed(Dataset<Row> members) {
    return new Recommendations.Listed(
        members.selectExpr("id", "struct(features)", "index", "seen"),
        MemberBlock.Features.ofDense(member -> Frames.doubles(member, 0)));
  }
}
