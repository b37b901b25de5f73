/** The insides of the method for implicit feedback. Internal. */
package irls.core.completion.implicit;
