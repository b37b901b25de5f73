package irls.spark.completion.index;

import irls.core.completion.blocks.Duplicates;

/** What the entries of a matrix are. */
public enum Feedback {
  /** Values to predict, such as ratings or readings. */
  VALUES(Duplicates.MEAN, ""),

  /** Clicks, plays or purchases, which add up. The value 0 says that nothing happened. */
  EVENTS(Duplicates.SUM, ", or with the value 0");

  private final Duplicates repeats;
  private final String alsoSkipped;

  Feedback(Duplicates repeats, String alsoSkipped) {
    this.repeats = repeats;
    this.alsoSkipped = alsoSkipped;
  }

  /** Returns how a repeated pair is joined, unless the user says otherwise. */
  public Duplicates repeats() {
    return repeats;
  }

  /** Returns the end of the sentence "skipped rows without a value". */
  public String alsoSkipped() {
    return alsoSkipped;
  }

  /** Returns whether a table must have a column of values. */
  public boolean needsValues() {
    return this == VALUES;
  }

  /** Returns whether a model's scores are made for lists, of which even a new row gets one. */
  public boolean isForLists() {
    return this == EVENTS;
  }

  /** Returns whether a value makes an entry. NaN stands for none. */
  public boolean counts(double value) {
    return !Double.isNaN(value) && (this == VALUES || value != 0);
  }
}
