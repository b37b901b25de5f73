/** A table in any format, and the Parquet and wide forms. Internal. */
package irls.spark.io.table;
