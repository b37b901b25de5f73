/**
 * A sampled matrix cut into blocks of rows, and the few operations on blocks that the completion
 * methods are written against.
 *
 * <p>Internal: public only so that the Spark jobs can supply their own engine. It may change.
 */
package irls.core.completion.blocks;
