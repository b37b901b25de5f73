package irls.spark.completion.evaluation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.io.Messages;

/**
 * Where the scores on a test set go: into a summary, under names with a prefix, and to the user.
 */
public record Scoreboard(ObjectNode summary, String prefix, Messages messages) {
  void count(String name, long count) {
    summary.put(prefix + name, count);
  }

  /** Records a figure, which may be null. */
  void put(String name, Double value) {
    summary.put(prefix + name, value);
  }

  void compare(String name, Double value, Double baseline) {
    put(name, value);
    put("baseline_" + name, baseline);
  }
}
