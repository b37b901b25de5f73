/**
 * Recovery of matrices with several structures at once: {@link irls.core.structured.Girls}, {@link
 * irls.core.structured.Arber} and {@link irls.core.structured.SparsePowerFactorization}.
 */
package irls.core.structured;
