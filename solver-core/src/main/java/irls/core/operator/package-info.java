/**
 * Linear measurements of a matrix: sampled entries, dense, rank-one, Fourier, or your own {@link
 * irls.core.operator.MeasurementOperator}; real or complex.
 */
package irls.core.operator;
