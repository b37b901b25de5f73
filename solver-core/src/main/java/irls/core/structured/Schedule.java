package irls.core.structured;

import irls.core.linalg.ConjugateGradient;
import java.util.List;

/**
 * How a path of {@link Girls} lowers its smoothing. The values were chosen on planted sparse
 * vectors, jointly structured matrices, tones and phantoms, each near its limit of recovery. They
 * take the fewest products with the operator among those that recover as many.
 *
 * @param pace the factor by which eps falls in an iteration
 * @param momentum the share of its last step by which an estimate is extrapolated (Nesterov). It
 *     lets the estimate settle at each eps as if the pace were several times slower.
 * @param minP a lower limit on each penalty's p. Near 0.4, a piece that became large by mistake can
 *     still shrink again, and the fewest measurements suffice.
 * @param stiffness a factor on the weight of the misfit (mu)
 * @param inner solves the weighted system, only roughly, as the next iteration corrects it
 * @param isRough whether the structures are taken to hold only roughly
 */
record Schedule(
    double pace,
    double momentum,
    double minP,
    double stiffness,
    ConjugateGradient inner,
    boolean isRough) {
  static final ConjugateGradient LOOSE = new ConjugateGradient(0.3, 100);

  /**
   * Its softer misfit saves a fifth of the products, and loses only what the next path recovers.
   */
  static final Schedule QUICK = new Schedule(0.7, 0.5, 0.4, 1.0 / 3, LOOSE, false);

  static final Schedule MEDIUM = new Schedule(0.88, 0.7, 0.4, 1, LOOSE, false);
  static final Schedule SLOW = new Schedule(0.98, 0.9, 0.4, 1, LOOSE, false);

  /**
   * With several structures, these often succeed where the slow path fails. The first keeps closer
   * to the measurements, and the second has another p.
   */
  static final List<Schedule> FURTHER =
      List.of(
          new Schedule(0.98, 0.9, 0.4, 10.0 / 3, new ConjugateGradient(0.15, 100), false),
          new Schedule(0.98, 0.9, 0.25, 10.0 / 3, new ConjugateGradient(0.4, 100), false));

  /** Where no piece is exactly 0, as in a photograph, a p nearer to 1 makes fewer false pieces. */
  static final Schedule ROUGH = new Schedule(0.8, 0.6, 0.7, 1, LOOSE, true);
}
