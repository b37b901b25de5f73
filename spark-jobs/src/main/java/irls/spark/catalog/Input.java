package irls.spark.catalog;

/** What a solver is given. */
public enum Input {
  /** Linear measurements that are real entries. */
  ENTRIES,
  /** Any linear measurements. */
  LINEAR;

  boolean includes(Input given) {
    return this == given || (this == LINEAR && given == ENTRIES);
  }
}
