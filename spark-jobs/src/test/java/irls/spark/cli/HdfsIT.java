package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import irls.spark.io.result.Folder;
import irls.spark.io.result.FolderLock;
import irls.spark.io.result.Summary;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("release")
class HdfsIT extends CommandTest {
  @Test
  void inputCheckpointsAndResultsLiveOnHdfs() throws Exception {
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(new Configuration(), folder.toFile()).numDataNodes(1).build()) {
      cluster.waitActive();
      Folder root = Folder.at(cluster.getURI() + "/nightly", new Configuration());
      root.writeText("ratings.csv", Fixtures.SMALL);
      root.writeText(
          "study.yaml",
          "trials: 2\nproblem: {kind: completion, rows: 8, columns: 8, rank: 1, oversampling: 3}\nsolvers: [hm-irls]\n");
      Object[] complete = {
        "complete",
        root.child("ratings.csv"),
        "--output",
        root.child("fit"),
        "--overwrite",
        "--max-iterations",
        3,
        "--checkpoint-seconds",
        0
      };
      exactly(folder, complete).succeeded();
      try (FolderLock other = FolderLock.of(root.child("fit"))) {
        assertThat(exactly(folder, complete).refusal()).contains("another run");
        other.requireHeld();
      }
      exactly(folder, complete).succeeded();
      exactly(
              folder,
              "recommend",
              root.child("fit"),
              "--top",
              1,
              "--output",
              root.child("top"),
              "--format",
              "csv")
          .succeeded();
      exactly(folder, "sweep", root.child("study.yaml"), "--output", root.child("study"))
          .succeeded();

      assertThat(root.child("top").readText("recommendations.csv")).contains("\n1,3,1,");
      assertThat(Summary.read(root.child("study")).get("trials_run").asInt()).isEqualTo(2);
      assertThat(root.names()).containsExactly("fit", "ratings.csv", "study", "study.yaml", "top");
    }
  }
}
