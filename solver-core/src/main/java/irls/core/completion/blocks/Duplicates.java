package irls.core.completion.blocks;

/** What stands for a position that is given more than once. */
public enum Duplicates {
  MEAN,
  LAST,
  SUM,
  /** Merged like {@link #MEAN} and counted, for the caller to refuse. */
  ERROR
}
