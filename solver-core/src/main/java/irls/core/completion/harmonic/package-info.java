/** The insides of {@link irls.core.completion.HmIrls}. Internal. */
package irls.core.completion.harmonic;
