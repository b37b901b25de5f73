/** How well any model predicts. Internal. */
package irls.spark.completion.evaluation;
