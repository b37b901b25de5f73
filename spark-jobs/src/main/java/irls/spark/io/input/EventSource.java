package irls.spark.io.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Entries as events, among which the value 0 says that nothing happened. */
public record EventSource(EntrySource entries) implements EntrySource {
  @Override
  public String name() {
    return entries.name();
  }

  @Override
  public List<String> idNames() {
    return entries.idNames();
  }

  @Override
  public Dataset<Row> read() {
    return withoutZeros(entries.read());
  }

  @Override
  public Dataset<Row> readInOrder() {
    return withoutZeros(entries.readInOrder());
  }

  @Override
  public Optional<Dataset<Row>> readWithPlaces() {
    return entries.readWithPlaces().map(EventSource::withoutZeros);
  }

  @Override
  public String order() {
    return entries.order();
  }

  @Override
  public boolean isUntyped() {
    return entries.isUntyped();
  }

  @Override
  public String units() {
    return entries.units();
  }

  private static Dataset<Row> withoutZeros(Dataset<Row> table) {
    return table.withColumn("value", when(col("value").notEqual(0), col("value")));
  }
}
