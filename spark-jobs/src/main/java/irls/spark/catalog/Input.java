package irls.spark.catalog;

/** What a solver is given. Each linear kind includes those before it. */
public enum Input {
  ENTRIES("entries of a real matrix"),
  REAL("real linear measurements"),
  COMPLEX("linear measurements"),
  NONLINEAR("nonlinear measurements");

  private final String words;

  Input(String words) {
    this.words = words;
  }

  boolean includes(Input given) {
    return this == NONLINEAR ? given == this : given.compareTo(this) <= 0;
  }

  String words() {
    return words;
  }
}
