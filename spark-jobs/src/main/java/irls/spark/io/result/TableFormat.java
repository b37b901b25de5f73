package irls.spark.io.result;

/** How result tables are written: as a Parquet folder NAME, or as one file NAME.csv. */
public enum TableFormat {
  PARQUET,
  CSV
}
