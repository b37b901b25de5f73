/** From ids to indices in blocks, and back to tables. Internal. */
package irls.spark.completion.index;
