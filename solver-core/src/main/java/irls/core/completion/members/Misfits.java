package irls.core.completion.members;

/** The entries of some members, as their steps need them. It serves one member after another. */
public interface Misfits {
  /** Turns to a member that has entries. */
  Misfit of(int member);

  /** Sets the other sums over that member's entries that its step needs. */
  void totals(double[] totals);
}
