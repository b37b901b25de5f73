package irls.spark.io.table;

import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * What every reader of a table is given.
 *
 * @param spark asked for only when rows are read, so that a wrong path or header fails at once
 */
public record Reading(Supplier<SparkSession> spark, Configuration hadoop, TextOptions options) {}
