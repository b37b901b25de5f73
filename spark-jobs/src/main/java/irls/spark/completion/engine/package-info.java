/** Blocks as RDDs, and their checkpoints. Internal. */
package irls.spark.completion.engine;
