/** The command line: one class for each command, and the options they share. Internal. */
package irls.spark.cli;
