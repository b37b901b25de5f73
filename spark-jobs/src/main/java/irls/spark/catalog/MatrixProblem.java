package irls.spark.catalog;

import static irls.spark.catalog.Key.COLUMNS;
import static irls.spark.catalog.Key.COMPLEX;
import static irls.spark.catalog.Key.CONDITION;
import static irls.spark.catalog.Key.MEASUREMENTS;
import static irls.spark.catalog.Key.NOISE;
import static irls.spark.catalog.Key.OUTLIERS;
import static irls.spark.catalog.Key.OVERSAMPLING;
import static irls.spark.catalog.Key.RANK;
import static irls.spark.catalog.Key.ROWS;

import irls.core.planted.Corruption;
import irls.core.planted.Ensemble;
import irls.core.planted.LowRankModel;
import irls.core.planted.PlantedMatrix;
import irls.core.solve.Require;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;

/** A structured matrix, measured by an operator from one ensemble. */
record MatrixProblem(Ensemble ensemble) implements ProblemKind {

  @Override
  public String name() {
    return ensemble.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public List<Key> keys() {
    return List.of(
        ROWS, COLUMNS, RANK, OVERSAMPLING, MEASUREMENTS, CONDITION, NOISE, OUTLIERS, COMPLEX);
  }

  @Override
  public Input input(Settings settings) {
    return ensemble == Ensemble.COMPLETION && !settings.flag(COMPLEX)
        ? Input.ENTRIES
        : Input.LINEAR;
  }

  @Override
  public LongFunction<Instance> generator(Settings settings) {
    LowRankModel plain =
        LowRankModel.of(settings.integer(ROWS), settings.integer(COLUMNS), settings.integer(RANK));
    LowRankModel model = settings.optional(CONDITION).map(plain::withCondition).orElse(plain);
    Require.that(
        settings.has(OVERSAMPLING) != settings.has(MEASUREMENTS),
        "give either 'oversampling' or 'measurements'");
    int count =
        settings.has(MEASUREMENTS)
            ? Require.atLeast("measurements", settings.integer(MEASUREMENTS), 1)
            : model.measurements(settings.number(OVERSAMPLING));
    ensemble.check(model.operatorSize(count));
    Corruption corruption = new Corruption(settings.number(NOISE, 0), settings.number(OUTLIERS, 0));
    return settings.flag(COMPLEX)
        ? seed ->
            new MatrixInstance(PlantedMatrix.complex(model, ensemble, count, corruption, seed))
        : seed -> new MatrixInstance(PlantedMatrix.of(model, ensemble, count, corruption, seed));
  }
}
