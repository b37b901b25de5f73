/** Starts or borrows the Spark session of a command. Internal. */
package irls.spark.session;
