/**
 * Fills the gaps in a table of numbers.
 *
 * <p>Internal: public only so that the Spark jobs can reach it. It may change.
 */
package irls.core.imputation;
