package irls.spark.completion.index;

/** The rows or the columns of a matrix. */
public enum MatrixSide {
  ROWS,
  COLUMNS;

  public <T> T of(T rows, T columns) {
    return this == ROWS ? rows : columns;
  }

  public MatrixSide other() {
    return of(COLUMNS, ROWS);
  }

  public String plural() {
    return of("rows", "columns");
  }

  public String singular() {
    return of("row", "column");
  }
}
