/** A user's own operator and measurements as a problem for any solver. Internal. */
package irls.spark.recovery;
