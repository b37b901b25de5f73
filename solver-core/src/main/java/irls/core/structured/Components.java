package irls.core.structured;

import irls.core.solve.LowRankMatrix;

/**
 * The estimate of {@link Arber}: its component vectors as the columns of two factors, and the
 * weights of their penalties, whether given or chosen.
 */
public record Components(LowRankMatrix matrix, double alpha, double beta) {}
