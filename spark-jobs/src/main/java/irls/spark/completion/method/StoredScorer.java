package irls.spark.completion.method;

import irls.core.completion.Predictor;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Row;

/**
 * What was stored of a {@link Scorer}.
 *
 * @param tables reads one of its {@link Scorer#tables} by name; one that was not stored has no rows
 */
public record StoredScorer(int rank, Predictor predictor, Function<String, List<Row>> tables) {}
