package irls.spark.ml;

import irls.core.completion.HmIrls;
import irls.core.completion.VariationalIrls;
import irls.core.completion.blocks.Checkpoints;
import irls.core.solve.BadInputException;
import irls.core.solve.Configurable;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.spark.completion.CompletionModel;
import irls.spark.completion.Duplicates;
import irls.spark.completion.Engine;
import irls.spark.completion.HmIrlsMethod;
import irls.spark.completion.IndexedMatrix;
import irls.spark.completion.Method;
import irls.spark.completion.VariationalMethod;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** Fits explicit ratings where MLlib's ALS would, with no regularisation parameter to tune. */
public final class MatrixCompletion extends Estimator<MatrixCompletionModel>
    implements RatingParams, SolverParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private transient MatrixCompletionModel initialModel;

  public MatrixCompletion() {
    this(Identifiable.randomUID("matrixCompletion"));
  }

  public MatrixCompletion(String uid) {
    this.uid = uid;
    Schemas.setDefaults(this);
    setDefault(method(), "variational");
    setDefault(rank(), 32);
    setDefault(seed(), 0L);
    setDefault(robust(), false);
    setDefault(clip(), true);
    setDefault(engine(), "auto");
    setDefault(numBlocks(), 0);
    setDefault(duplicates(), "mean");
  }

  public static MLReader<MatrixCompletion> read() {
    return new DefaultParamsReader<>();
  }

  public static MatrixCompletion load(String path) {
    return read().load(path);
  }

  @Override
  public MatrixCompletionModel fit(Dataset<?> ratings) {
    transformSchema(ratings.schema());
    Method method = solver();
    Dataset<Row> entries = Schemas.entries(this, ratings);
    IndexedMatrix.Options options =
        new IndexedMatrix.Options(
            Engine.valueOf(getEngine().toUpperCase(Locale.ROOT)),
            getNumBlocks(),
            getRank(),
            Duplicates.valueOf(getDuplicates().toUpperCase(Locale.ROOT)),
            false,
            true);
    Method.Course course =
        new Method.Course(
            List.of(getUserCol(), getItemCol()),
            earlier(),
            Checkpoints.NONE,
            step -> log().info("{}: {}", uid, step));
    try (IndexedMatrix data = IndexedMatrix.of("the ratings", entries, options)) {
      long repeats = data.matrix().repeats().count();
      Require.that(
          repeats == 0 || options.duplicates() != Duplicates.ERROR,
          "%,d ratings repeat an earlier pair of ids, the first being %s",
          repeats,
          repeats == 0 ? "" : data.firstRepeat());
      Result<Method.Fit> result = method.fit(data, course);
      TrainingSummary summary = TrainingSummary.of(data, result);
      summary.warnings().forEach(warning -> log().warn("{}: {}", uid, warning));
      return copyValues(
              new MatrixCompletionModel(uid, result.estimate().model(), summary), ParamMap.empty())
          .setParent(this);
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      BadInputException bad = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (bad != null) {
        throw bad;
      }
      throw e;
    }
  }

  private Method solver() {
    if (getMethod().equals(HmIrlsMethod.NAME)) {
      Require.that(isSet(rank()), "hm-irls needs the rank to be set");
      return new HmIrlsMethod(controlled(HmIrls.ofRank(getRank()).withRobust(getRobust())));
    }
    Require.that(!getRobust(), "robust needs the method hm-irls");
    return new VariationalMethod(controlled(VariationalIrls.ofRank(getRank())), getClip());
  }

  private <S extends Configurable<S>> S controlled(S solver) {
    S limited =
        isSet(maxIter()) ? solver.withMaxIterations((Integer) getOrDefault(maxIter())) : solver;
    return (isSet(tol()) ? limited.withTolerance((Double) getOrDefault(tol())) : limited)
        .withSeed(getSeed());
  }

  private Optional<CompletionModel> earlier() {
    Optional<CompletionModel> earlier =
        Optional.ofNullable(initialModel).map(MatrixCompletionModel::completion);
    earlier.ifPresent(
        model ->
            Require.that(
                model.method().equals(getMethod()) && (!isSet(rank()) || model.rank() == getRank()),
                "the initial model is %s of rank %d, and the estimator must agree",
                model.method(),
                model.rank()));
    return earlier;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Schemas.withPredictions(this, schema);
  }

  @Override
  public MatrixCompletion copy(ParamMap extra) {
    return this.<MatrixCompletion>defaultCopy(extra).setInitialModel(initialModel);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** Sets an earlier model to start from, or null for none. It is not saved with the estimator. */
  public MatrixCompletion setInitialModel(MatrixCompletionModel model) {
    initialModel = model;
    return this;
  }

  public MatrixCompletion setUserCol(String value) {
    set(userCol(), value);
    return this;
  }

  public MatrixCompletion setItemCol(String value) {
    set(itemCol(), value);
    return this;
  }

  public MatrixCompletion setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  public MatrixCompletion setPredictionSdCol(String value) {
    set(predictionSdCol(), value);
    return this;
  }

  public MatrixCompletion setColdStartStrategy(String value) {
    set(coldStartStrategy(), value);
    return this;
  }

  public MatrixCompletion setIncludeSeen(boolean value) {
    set(includeSeen(), value);
    return this;
  }

  public MatrixCompletion setRatingCol(String value) {
    set(ratingCol(), value);
    return this;
  }

  public MatrixCompletion setWeightCol(String value) {
    set(weightCol(), value);
    return this;
  }

  public MatrixCompletion setMethod(String value) {
    set(method(), value);
    return this;
  }

  public MatrixCompletion setRank(int value) {
    set(rank(), value);
    return this;
  }

  public MatrixCompletion setMaxIter(int value) {
    set(maxIter(), value);
    return this;
  }

  public MatrixCompletion setTol(double value) {
    set(tol(), value);
    return this;
  }

  public MatrixCompletion setSeed(long value) {
    set(seed(), value);
    return this;
  }

  public MatrixCompletion setRobust(boolean value) {
    set(robust(), value);
    return this;
  }

  public MatrixCompletion setClip(boolean value) {
    set(clip(), value);
    return this;
  }

  public MatrixCompletion setEngine(String value) {
    set(engine(), value);
    return this;
  }

  public MatrixCompletion setNumBlocks(int value) {
    set(numBlocks(), value);
    return this;
  }

  public MatrixCompletion setDuplicates(String value) {
    set(duplicates(), value);
    return this;
  }
}
