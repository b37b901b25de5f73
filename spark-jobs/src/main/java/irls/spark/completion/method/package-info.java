/** The completion methods: one interface, one registry, one class for each. Internal. */
package irls.spark.completion.method;
