/**
 * Matrix completion at scale: {@link irls.core.completion.HmIrls} for exact or nearly exact
 * entries, {@link irls.core.completion.VariationalIrls} for noisy ratings.
 *
 * <p>Both take {@link irls.core.completion.Entries}. Their methods on blocks, and the types named
 * {@code Block...}, serve the Spark jobs and may change.
 */
package irls.core.completion;
