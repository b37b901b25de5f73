/** A fitted model: its tables, its stored form, and what it predicts and recommends. Internal. */
package irls.spark.completion.model;
