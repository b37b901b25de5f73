package irls.spark.completion.method;

import irls.core.completion.Belief;
import irls.core.completion.FoldIn;
import irls.spark.completion.index.MatrixSide;
import irls.spark.io.Frames;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** A model that is the product of two factors and nothing else. */
record FactorScorer(int rank) implements Scorer {
  static Row member(double[] factors) {
    return RowFactory.create((Object) factors);
  }

  @Override
  public StructType memberColumns() {
    return new StructType().add("factors", NUMBERS);
  }

  @Override
  public double[] features(MatrixSide side, Row member) {
    return Frames.doubles(member, 0);
  }

  @Override
  public int entriesNeeded() {
    return rank;
  }

  @Override
  public Row foldIn(NewRow row) {
    List<Belief> certain =
        row.columns().stream()
            .map(column -> new Belief(factors(column), 0, new double[rank], 0))
            .toList();
    return member(new FoldIn(certain, row.values(), row.weights()).leastSquares());
  }
}
