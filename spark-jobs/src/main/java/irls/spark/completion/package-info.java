/** Completion on Spark: ids to indices, blocks as RDDs, and the stored model. Internal. */
package irls.spark.completion;
