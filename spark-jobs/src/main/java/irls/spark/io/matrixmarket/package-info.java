/** Matrix Market files. Internal. */
package irls.spark.io.matrixmarket;
