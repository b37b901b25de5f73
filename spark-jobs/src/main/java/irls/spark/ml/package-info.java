/** Matrix completion as a stage of a Spark ML pipeline, with the names of MLlib's ALS. */
package irls.spark.ml;
