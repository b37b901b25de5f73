package irls.core.completion.implicit;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/** Values for some hyperparameters. The others stand at their start. */
public record Tuning(Map<Hyperparameter, Double> values) implements Serializable {
  public static final Tuning NONE = new Tuning(new TreeMap<>());

  public double get(Hyperparameter parameter) {
    return values.getOrDefault(parameter, parameter.start());
  }

  public Tuning with(Hyperparameter parameter, double value) {
    Map<Hyperparameter, Double> changed = new TreeMap<>(values);
    changed.put(parameter, parameter.checked(value));
    return new Tuning(changed);
  }

  boolean has(Hyperparameter parameter) {
    return values.containsKey(parameter);
  }
}
