/**
 * Named, typed settings: what the command line, the estimator and study files all translate into.
 * Internal.
 */
package irls.spark.settings;
