/**
 * Fills the gaps of a table: the command {@code impute}, and what the Spark ML stage shares with
 * it.
 */
package irls.spark.imputation;
