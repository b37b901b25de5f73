/** One offline HTML page for a result folder, and its charts as SVG files. Internal. */
package irls.spark.report;
