package irls.core.completion.implicit;

import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.math3.util.KthSelector;

/** The largest of many positive values, in no order. Of equals, the first are kept. */
final class Strongest {
  private final int count;
  private final int[] indices;
  private final double[] values;
  private int size;

  /** What the weakest kept value was at the last pruning. Most values fail at it. */
  private double bar;

  Strongest(int count) {
    this.count = count;
    this.indices = new int[3 * count];
    this.values = new double[3 * count];
  }

  void offer(int index, double value) {
    if (value > bar) {
      indices[size] = index;
      values[size++] = value;
      if (size == values.length) {
        prune();
      }
    }
  }

  /** Hands over what is kept, and starts again. */
  void drain(ObjDoubleConsumer<Integer> receiver) {
    prune();
    for (int at = 0; at < size; at++) {
      receiver.accept(indices[at], values[at]);
    }
    size = 0;
    bar = 0;
  }

  private void prune() {
    if (size <= count) {
      return;
    }
    bar = new KthSelector().select(Arrays.copyOf(values, size), null, size - count);
    int ties = count;
    int kept = 0;
    for (int at = 0; at < size; at++) {
      ties -= values[at] > bar ? 1 : 0;
    }
    for (int at = 0; at < size; at++) {
      if (values[at] > bar || (values[at] == bar && ties-- > 0)) {
        indices[kept] = indices[at];
        values[kept++] = values[at];
      }
    }
    size = kept;
  }
}
