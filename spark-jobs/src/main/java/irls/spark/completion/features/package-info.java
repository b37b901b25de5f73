/**
 * A user's features of the rows and columns: how they are read, understood and turned into numbers.
 */
package irls.spark.completion.features;
