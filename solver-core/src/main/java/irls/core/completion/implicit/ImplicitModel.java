package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;

/**
 * What {@link ImplicitFit} finds. Its blocks are computed on demand.
 *
 * @param liked the entries that were fitted
 * @param misfit their root mean square of 1 - u . v
 */
public record ImplicitModel(
    Scores scores, BlockMatrix liked, RowRule newRows, SearchResult choice, double misfit) {}
