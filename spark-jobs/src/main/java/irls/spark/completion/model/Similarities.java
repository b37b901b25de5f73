package irls.spark.completion.model;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Matrix;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;
import irls.spark.completion.method.Scorer;
import irls.spark.completion.model.CompletionModel.Members;
import irls.spark.io.Boxed;
import irls.spark.io.Frames;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * The most similar members of one side, as lists like those of {@link Recommendations}. The
 * similarity is the correlation of two members' predictions over the other side, without the
 * biases. Where they have sparse features, it is averaged with the cosine of those.
 */
public record Similarities(int top) {
  public Similarities {
    Require.between("the number of similar ids", top, 1, 9_999);
  }

  public Dataset<Row> among(CompletionModel model, Members side) {
    Scorer scorer = model.scorer();
    Matrix metric = metric(model, side.equals(model.rows()) ? model.columns() : model.rows());
    Blocks.Step<Row, double[]> dense =
        member -> {
          double[] x = metric.transposeTimes(scorer.factors(member));
          return Vectors.times(share(Vectors.norm(x), scorer.sparseFeatures(member).size() > 0), x);
        };
    Blocks.Step<Row, SparseVector> sparse =
        member -> {
          SparseVector x = scorer.sparseFeatures(member);
          return x.times(share(Vectors.norm(x.weights()), true));
        };
    Recommendations.Listed members =
        new Recommendations.Listed(
            side.table().select(col("id"), model.member(), lit(-1), lit(new int[0])),
            new MemberBlock.Features(dense, sparse));
    Column others = functions.filter(col("best"), each -> each.getField("id").notEqual(col("id")));
    return new Recommendations(top + 1)
        .lists(members, members, Recommendations.blockSize(model))
        .withColumn("best", functions.slice(others, 1, top));
  }

  /** Returns the factor that gives one or two parts the length 1 together. */
  private static double share(double length, boolean ofTwo) {
    return length == 0 ? 0 : Math.sqrt(ofTwo ? 0.5 : 1) / length;
  }

  /** Returns a root of the covariance of the other side's factors. */
  private static Matrix metric(CompletionModel model, Members others) {
    Scorer scorer = model.scorer();
    MemberBlock.Features extended =
        MemberBlock.Features.ofDense(member -> ArrayUtils.add(scorer.factors(member), 1));
    Matrix moments =
        Frames.rows(others.table().select(lit(0), model.member(), lit(-1), lit(new int[0])))
            .mapPartitions(rows -> MemberBlock.cut(rows, extended, 4096))
            .map(block -> new Boxed<>(block.vectors().dense().transposeGram()))
            .reduce((some, more) -> new Boxed<>(some.value().plus(more.value())))
            .value();
    int k = moments.rows() - 1;
    Svd covariance =
        Svd.of(
            Matrix.of(
                k,
                k,
                (a, b) ->
                    moments.get(a, b) - moments.get(a, k) * moments.get(b, k) / moments.get(k, k)));
    return covariance.u().scaleColumns(Vectors.map(covariance.values(), Math::sqrt));
  }
}
