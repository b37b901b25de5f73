/**
 * Monte Carlo studies: the study file, its grid, the trials, their journal and tables. Internal.
 */
package irls.spark.study;
