package irls.core.completion.implicit;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/** Values for some knobs. The others stand at their start. */
public record Tuning(Map<Knob, Double> values) implements Serializable {
  public static final Tuning NONE = new Tuning(new TreeMap<>());

  public double get(Knob knob) {
    return values.getOrDefault(knob, knob.start());
  }

  public Tuning with(Knob knob, double value) {
    Map<Knob, Double> changed = new TreeMap<>(values);
    changed.put(knob, knob.checked(value));
    return new Tuning(changed);
  }

  boolean has(Knob knob) {
    return values.containsKey(knob);
  }
}
