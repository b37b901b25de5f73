/** The insides of {@link irls.core.completion.VariationalIrls}. Internal. */
package irls.core.completion.variational;
