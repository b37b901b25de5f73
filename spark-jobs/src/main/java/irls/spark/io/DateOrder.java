package irls.spark.io;

/** Whether the day or the month comes first in a date such as 01/02/2024. */
public enum DateOrder {
  DMY,
  MDY,
  /** Only a date that leaves no doubt can be read. */
  UNKNOWN
}
