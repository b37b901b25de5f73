/** Delimited text. Internal. */
package irls.spark.io.text;
