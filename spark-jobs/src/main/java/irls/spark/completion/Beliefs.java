package irls.spark.completion;

import irls.core.completion.Belief;
import irls.core.completion.Prior;
import irls.core.linalg.Matrix;
import irls.spark.io.Frames;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Beliefs and priors as the columns of a stored model. */
final class Beliefs {
  private static final DataType NUMBERS = DataTypes.createArrayType(DataTypes.DoubleType, false);

  /** All that an hm-irls model has of a member. */
  static final StructType FACTORS = new StructType().add("factors", NUMBERS);

  static final StructType SCHEMA =
      FACTORS
          .add("bias", DataTypes.DoubleType)
          .add("factor_variances", NUMBERS)
          .add("bias_variance", DataTypes.DoubleType);

  static final StructType PRIOR =
      new StructType()
          .add("side", DataTypes.StringType)
          .add("intercept", NUMBERS)
          .add("slope", NUMBERS)
          .add("covariance", NUMBERS);

  private Beliefs() {}

  static Object[] toValues(Belief belief) {
    return new Object[] {
      belief.factors(), belief.bias(), belief.factorVariances(), belief.biasVariance()
    };
  }

  /** Reads a row of {@link #SCHEMA}, or of {@link #FACTORS} as a belief without bias or doubt. */
  static Belief fromRow(Row row) {
    double[] factors = Frames.doubles(row, 0);
    return row.size() == 1
        ? new Belief(factors, 0, new double[factors.length], 0)
        : new Belief(factors, row.getDouble(1), Frames.doubles(row, 2), row.getDouble(3));
  }

  static Row toRow(String side, Prior prior) {
    return RowFactory.create(side, prior.intercept(), prior.slope(), prior.covariance().data());
  }

  static Prior priorFromRow(Row row) {
    double[] intercept = Frames.doubles(row, 1);
    return new Prior(
        intercept,
        Frames.doubles(row, 2),
        Matrix.wrap(intercept.length, intercept.length, Frames.doubles(row, 3)));
  }
}
