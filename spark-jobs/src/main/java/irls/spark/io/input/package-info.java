/** Opens a user's input, whatever its format, and finds its entries. Internal. */
package irls.spark.io.input;
