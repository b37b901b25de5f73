package irls.spark.completion.method;

import irls.core.completion.Belief;
import irls.core.completion.FoldIn;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.spark.io.Frames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A model that has a {@link Belief} about each member, and a prior for those it has not seen. */
record BeliefScorer(Predictor predictor, Prior rowPrior, Prior columnPrior) implements Scorer {
  private static final String PRIORS = "priors";

  static BeliefScorer of(StoredScorer stored) {
    Map<String, Prior> priors = new HashMap<>();
    for (Row side : stored.tables().apply(PRIORS)) {
      double[] intercept = Frames.doubles(side, 1);
      Matrix covariance = Matrix.wrap(intercept.length, intercept.length, Frames.doubles(side, 3));
      priors.put(side.getString(0), new Prior(intercept, Frames.doubles(side, 2), covariance));
    }
    return new BeliefScorer(stored.predictor(), priors.get("rows"), priors.get("columns"));
  }

  static Row member(Belief belief) {
    return RowFactory.create(
        belief.factors(), belief.bias(), belief.factorVariances(), belief.biasVariance());
  }

  static Belief belief(Row member) {
    return new Belief(
        Frames.doubles(member, 0),
        member.getDouble(1),
        Frames.doubles(member, 2),
        member.getDouble(3));
  }

  @Override
  public int rank() {
    return rowPrior.intercept().length - 1;
  }

  @Override
  public StructType memberColumns() {
    return new StructType()
        .add("factors", NUMBERS)
        .add("bias", DataTypes.DoubleType)
        .add("factor_variances", NUMBERS)
        .add("bias_variance", DataTypes.DoubleType);
  }

  @Override
  public double[] rowFeatures(Row row) {
    return Vectors.join(
        Frames.doubles(row, 0), new double[] {row.getDouble(1) + predictor.mean(), 1});
  }

  @Override
  public double[] columnFeatures(Row column) {
    return Vectors.join(Frames.doubles(column, 0), new double[] {1, column.getDouble(1)});
  }

  @Override
  public Row foldIn(NewRow row) {
    return member(
        new FoldIn(
                row.columns().stream().map(BeliefScorer::belief).toList(),
                row.values(),
                row.weights())
            .posterior(predictor, rowPrior));
  }

  @Override
  public double[] factors(Row member) {
    return Frames.doubles(member, 0);
  }

  @Override
  public Optional<Row> unseenRow() {
    return Optional.of(member(rowPrior.unseen()));
  }

  @Override
  public boolean hasDeviations() {
    return true;
  }

  @Override
  public Optional<Prediction> predict(Optional<Row> row, Optional<Row> column) {
    Belief u = row.map(BeliefScorer::belief).orElseGet(rowPrior::unseen);
    Belief v = column.map(BeliefScorer::belief).orElseGet(columnPrior::unseen);
    return Optional.of(
        new Prediction(predictor.predict(u, v), Optional.of(predictor.standardDeviation(u, v))));
  }

  @Override
  public Map<String, SmallTable> tables() {
    StructType columns =
        new StructType()
            .add("side", DataTypes.StringType)
            .add("intercept", NUMBERS)
            .add("slope", NUMBERS)
            .add("covariance", NUMBERS);
    return Map.of(
        PRIORS,
        new SmallTable(columns, List.of(side("rows", rowPrior), side("columns", columnPrior))));
  }

  private static Row side(String name, Prior prior) {
    return RowFactory.create(name, prior.intercept(), prior.slope(), prior.covariance().data());
  }
}
