package irls.spark.completion.method;

import irls.core.completion.implicit.Hyperparameter;
import irls.core.completion.implicit.Loss;
import irls.core.completion.implicit.RowRule;
import irls.core.completion.implicit.Tuning;
import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.spark.completion.index.MatrixSide;
import irls.spark.io.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A model of implicit feedback. The score of a pair is the product of its factors, plus that of its
 * popularities, plus that of its sparse parts. A column's popularity is the share of the rows that
 * have it; a row's is 1 if nothing else is known of it, and otherwise 0.
 */
record ImplicitScorer(RowRule newRows, Tuning tuning, double leastLiked) implements Scorer {
  private static final String TABLE = "settings";

  private static final int FACTORS = 0;
  private static final int POPULARITY = 1;
  private static final int LINKS = 2;

  static ImplicitScorer of(StoredScorer stored) {
    Row row = stored.tables().apply(TABLE).get(0);
    Tuning tuning = Tuning.NONE;
    for (Hyperparameter parameter : Hyperparameter.values()) {
      tuning = tuning.with(parameter, row.<Double>getAs(parameter.label()));
    }
    Loss loss =
        new Loss(
            row.<Double>getAs("absent_weight"),
            tuning.get(Hyperparameter.RIDGE),
            tuning.get(Hyperparameter.COUNTS));
    Matrix gram =
        Matrix.wrap(stored.rank(), stored.rank(), Frames.doubles(row, row.fieldIndex("gram")));
    return new ImplicitScorer(
        new RowRule(
            loss, row.<Double>getAs("typical_value"), gram, row.<Double>getAs("column_mass")),
        tuning,
        row.<Double>getAs("min_value"));
  }

  static Row member(double[] factors, double popularity, SparseVector links) {
    return RowFactory.create(factors, popularity, links.indices(), links.weights());
  }

  static Row row(double[] factors, SparseVector liked) {
    return member(factors, liked.size() == 0 ? 1 : 0, liked);
  }

  @Override
  public int rank() {
    return newRows.gram().rows();
  }

  @Override
  public StructType memberColumns() {
    return new StructType()
        .add("factors", NUMBERS)
        .add("popularity", DataTypes.DoubleType)
        .add("links", DataTypes.createArrayType(DataTypes.IntegerType, false))
        .add("link_weights", NUMBERS);
  }

  @Override
  public double[] factors(Row member) {
    return Frames.doubles(member, FACTORS);
  }

  @Override
  public double[] features(MatrixSide side, Row member) {
    return ArrayUtils.add(factors(member), member.getDouble(POPULARITY));
  }

  @Override
  public SparseVector sparseFeatures(Row member) {
    return Frames.sparse(member, LINKS);
  }

  @Override
  public Optional<Row> described(MatrixSide side, SparseVector features) {
    return side.of(Optional.of(unseenRow()), Optional.empty());
  }

  Row unseenRow() {
    return row(new double[rank()], SparseVector.EMPTY);
  }

  @Override
  public Row foldIn(NewRow row) {
    int[] liked =
        IntStream.range(0, row.values().length)
            .filter(e -> row.values()[e] >= leastLiked)
            .toArray();
    if (liked.length == 0) {
      return unseenRow();
    }
    double[] weights = newRows.weights(Vectors.select(row.values(), liked));
    Matrix columns =
        Matrix.of(
            IntStream.of(liked)
                .mapToObj(e -> factors(row.columns().get(e)))
                .toArray(double[][]::new));
    return row(
        newRows.factors(columns, weights),
        newRows.links(IntStream.of(liked).map(e -> row.indices()[e]).toArray(), weights));
  }

  @Override
  public Map<String, SmallTable> tables() {
    StructType columns =
        new StructType()
            .add("min_value", DataTypes.DoubleType)
            .add("typical_value", DataTypes.DoubleType)
            .add("absent_weight", DataTypes.DoubleType)
            .add("column_mass", DataTypes.DoubleType)
            .add("gram", NUMBERS);
    List<Object> values =
        new ArrayList<>(
            List.of(
                leastLiked,
                newRows.typical(),
                newRows.loss().absent(),
                newRows.mass(),
                newRows.gram().data()));
    for (Hyperparameter parameter : Hyperparameter.values()) {
      columns = columns.add(parameter.label(), DataTypes.DoubleType);
      values.add(tuning.get(parameter));
    }
    return Map.of(TABLE, new SmallTable(columns, List.of(RowFactory.create(values.toArray()))));
  }
}
