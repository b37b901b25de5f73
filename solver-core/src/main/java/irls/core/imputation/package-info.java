/**
 * Fills the gaps in a table. Each {@link irls.core.imputation.GapModel} is one way to do so, and
 * {@link irls.core.imputation.TableFit} weighs them on hidden cells. Each column and each kind of
 * gap has its own weights. In a series the best model alone is kept unless a mean of several is
 * clearly better, since a few long gaps would mislead. A category is seen as a 0 or a 1 for each
 * value but the commonest.
 *
 * <p>The model of series repeats three steps. It estimates the spectrum from the filled table,
 * solves for the gaps by conjugate gradients, and draws the gaps from their distribution for the
 * next estimate. The draws also give the standard deviations. A little white noise, which shrinks
 * from round to round, smooths the spectrum; without it a series that has no noise would keep its
 * first guess.
 *
 * <p>Internal: public only so that the Spark jobs can reach it. It may change.
 */
package irls.core.imputation;
