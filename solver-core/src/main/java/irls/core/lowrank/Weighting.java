package irls.core.lowrank;

/** How the weights on an iterate's column space and row space make one weight. */
public enum Weighting {
  /** HM-IRLS, which converges with order 2 - p. */
  HARMONIC,
  /** AM-IRLS. */
  ARITHMETIC,
  /** IRLS-col: the column space alone. */
  COLUMN,
  /** IRLS-row: the row space alone. */
  ROW;

  /** Returns the inverse weight of u v', given the inverse weights of u and of v. */
  double combine(double left, double right) {
    return switch (this) {
      case HARMONIC -> (left + right) / 2;
      case ARITHMETIC -> 2 / (1 / left + 1 / right);
      case COLUMN -> left;
      case ROW -> right;
    };
  }
}
