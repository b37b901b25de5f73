package irls.spark.ml;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;

import irls.core.completion.blocks.Duplicates;
import irls.spark.completion.evaluation.Liking;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;

/**
 * Which pairs a model's lists should have. An evaluator never sees the model, so this travels as
 * the metadata of the column of places.
 *
 * @param listLength the length of the lists, without limit where stored places do not tell it
 */
record WantedPairs(String ratingCol, Liking liking, long listLength) {
  private static final String KEY = "irls_wanted";
  private static final String LENGTH = "listLength";

  /** Wants every pair, if the places are not a model's. */
  static WantedPairs of(Metadata places) {
    if (!places.contains(KEY)) {
      return new WantedPairs(
          "", new Liking(Duplicates.MEAN, Double.NEGATIVE_INFINITY), Long.MAX_VALUE);
    }
    Metadata own = places.getMetadata(KEY);
    return new WantedPairs(
        own.getString("ratingCol"),
        new Liking(
            Duplicates.valueOf(own.getString("repeats")),
            Double.parseDouble(own.getString("least"))),
        own.contains(LENGTH) ? own.getLong(LENGTH) : Long.MAX_VALUE);
  }

  Metadata toMetadata() {
    Metadata own =
        new MetadataBuilder()
            .putString("ratingCol", ratingCol)
            .putString("repeats", liking.repeats().name())
            // A schema is stored as JSON, which has no infinite numbers.
            .putString("least", Double.toString(liking.least()))
            .putLong(LENGTH, listLength)
            .build();
    return new MetadataBuilder().putMetadata(KEY, own).build();
  }

  /** In a table without ratings, every pair is wanted. */
  Column value(Header pairs) {
    return pairs.find(ratingCol).isPresent()
        ? nanvl(pairs.numbers(ratingCol), lit(null))
        : lit(Double.POSITIVE_INFINITY);
  }
}
