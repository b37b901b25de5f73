/** One nonlinear fit for each group of a table's rows. */
package irls.spark.fitting;
