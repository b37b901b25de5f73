package irls.benchmarks;

import irls.spark.io.Folder;
import irls.spark.study.Journal;
import irls.spark.study.Study;
import irls.spark.study.StudyFile;
import irls.spark.study.StudyRun;
import org.apache.spark.sql.SparkSession;

/**
 * A study of 2,000 short trials on so many cores. {@code share} is the time not spent in trials.
 */
final class ShortTrials {
  private ShortTrials() {}

  public static void main(String[] arguments) {
    int cores = Integer.parseInt(arguments[0]);
    SparkSession spark = Sessions.start("local[" + cores + "]");
    Folder folder =
        Folder.at(
            Processes.HOME.resolve("target/study").toString(),
            spark.sparkContext().hadoopConfiguration());
    Study study =
        StudyFile.read(Processes.HOME.resolve("short-trials.yaml").toString(), folder.hadoop());
    for (int repeat = 0; repeat < Integer.parseInt(arguments[1]); repeat++) {
      StudyRun.Effort effort =
          StudyRun.complete(study, Journal.open(folder, study, true), spark, (done, left) -> {});
      Figures.report("seconds", effort.seconds());
      Figures.report("share", 1 - effort.busySeconds() / (cores * effort.seconds()));
    }
    spark.stop();
  }
}
