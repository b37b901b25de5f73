package irls.core.completion.members;

/** The entries of some members, as their steps need them. It serves one member after another. */
public interface Misfits {
  /**
   * Turns to a member that has entries.
   *
   * @param totals set to the other sums over them that its step needs, unless it is empty
   */
  Misfit of(int member, double[] totals);
}
