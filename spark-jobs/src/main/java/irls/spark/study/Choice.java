package irls.spark.study;

import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** A kind of problem or a method, by name, with one value for each of its settings. */
public record Choice(String name, Settings settings) implements Serializable {

  /** Returns the name and those settings in which some of the others differ. */
  String briefly(List<Choice> others) {
    Settings own = Settings.NONE;
    for (Map.Entry<Key, Object> setting : settings.values().entrySet()) {
      if (others.stream()
          .anyMatch(
              other -> !setting.getValue().equals(other.settings.values().get(setting.getKey())))) {
        own = own.with(setting.getKey(), setting.getValue());
      }
    }
    return new Choice(name, own).describe();
  }

  /** Returns text like "hm-irls p=0.1". */
  public String describe() {
    return Settings.withThirds((name + " " + settings.describe()).strip());
  }
}
