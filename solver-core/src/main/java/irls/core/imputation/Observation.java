package irls.core.imputation;

import java.io.Serializable;

/**
 * A row of a table.
 *
 * @param number its place in the table, from 0
 * @param group a hash of the name of its group or series
 * @param step of its time, on the table's {@link Timetable}
 * @param cells one for each {@link Variable}; a gap is NaN
 */
public record Observation(long number, long group, long step, double[] cells)
    implements Serializable {
  /** The group or the step of a row that has none. */
  public static final long NONE = Long.MIN_VALUE;

  Observation with(double[] other) {
    return new Observation(number, group, step, other);
  }
}
