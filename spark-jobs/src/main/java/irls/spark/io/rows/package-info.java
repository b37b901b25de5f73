/**
 * The rows of a table, on threads or on Spark, for work that takes one row at a time. Joins, groups
 * and sorts are not here: on Spark they are Spark's.
 */
package irls.spark.io.rows;
