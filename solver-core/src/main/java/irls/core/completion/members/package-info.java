/**
 * The regression of one row or column on its partners, which {@code variational} and {@code
 * implicit} share. Internal.
 */
package irls.core.completion.members;
