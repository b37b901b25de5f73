/**
 * Readers of tables and matrices, and result folders, all through Hadoop's FileSystem. Internal.
 */
package irls.spark.io;
