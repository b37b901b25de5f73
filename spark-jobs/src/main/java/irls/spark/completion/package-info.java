/** The one training pipeline, and the jobs that use a stored model. Internal. */
package irls.spark.completion;
