/** The solvers and the kinds of problem by name, with their settings. Internal. */
package irls.spark.catalog;
