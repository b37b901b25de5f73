/** Result folders, with their locks and summaries. Internal. */
package irls.spark.io.result;
