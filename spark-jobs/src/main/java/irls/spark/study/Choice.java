package irls.spark.study;

import irls.spark.catalog.Settings;
import java.io.Serializable;

/** A kind of problem or a method, by name, with one value for each of its settings. */
public record Choice(String name, Settings settings) implements Serializable {

  /** Returns text like "hm-irls p=0.1". */
  public String describe() {
    return (name + " " + settings.describe()).strip();
  }
}
