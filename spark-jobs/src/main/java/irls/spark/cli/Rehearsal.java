package irls.spark.cli;

/**
 * Runs the usual commands on sample data, so that the launcher can save the classes that they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of the sample data, and an empty one. */
  public static void main(String[] arguments) {
    String ratings = arguments[0] + "/generated-ratings-test.csv";
    String out = arguments[1];
    Main.main(
        new String[] {"complete", ratings, "--method", "implicit", "--output", out + "/events"});
    Main.main(
        new String[] {
          "complete",
          ratings,
          "--test",
          ratings,
          "--engine",
          "spark",
          "--max-iterations",
          "1",
          "--output",
          out + "/ratings"
        });
    Main.main(
        new String[] {"recommend", out + "/events", "--top", "1", "--output", out + "/lists"});
  }
}
