package irls.core.structured;

/** The built-in {@link Structure}s. Each takes real and complex matrices. */
public final class Structures {
  public static final Structure ENTRIES = new GroupSparsity(GroupSparsity.Group.ENTRY, 1);
  public static final Structure ROWS = new GroupSparsity(GroupSparsity.Group.ROW, 1);
  public static final Structure COLUMNS = new GroupSparsity(GroupSparsity.Group.COLUMN, 1);

  /** The singular values, with the harmonic mean of the left and the right weight. */
  public static final Structure RANK = new SingularValues(SingularValues.Form.HARMONIC, 1);

  /** The singular values as in Sigl's dissertation, which weighs the column space alone. */
  public static final Structure ONE_SIDED_RANK =
      new SingularValues(SingularValues.Form.ONE_SIDED, 1);

  /** Each entry's differences from the next one down and across, as in total variation. */
  public static final Structure GRADIENT = new GradientSparsity(1);

  /**
   * The singular values of a signal's Hankel matrix, whose rank is the number of damped complex
   * tones in the signal. The columns of a matrix are signals that share their tones.
   */
  public static final Structure HANKEL = new SingularValues(SingularValues.Form.HANKEL, 1);

  private Structures() {}
}
