/**
 * Low-rank recovery from any linear measurements: the four IRLS weightings in {@link
 * irls.core.lowrank.ExactIrls}, and six solvers to compare them with.
 */
package irls.core.lowrank;
