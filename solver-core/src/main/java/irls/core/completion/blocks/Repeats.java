package irls.core.completion.blocks;

/** What stands for a position that is given more than once. */
public enum Repeats {
  MEAN,
  LAST
}
