package irls.spark.completion;

/** What to do when a pair of ids has several values. */
public enum Duplicates {
  MEAN,
  LAST,
  ERROR
}
