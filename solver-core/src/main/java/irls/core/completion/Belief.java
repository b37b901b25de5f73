package irls.core.completion;

import java.io.Serializable;

/** What is known of one row or column: the means and variances of its factors and its bias. */
public record Belief(double[] factors, double bias, double[] factorVariances, double biasVariance)
    implements Serializable {}
