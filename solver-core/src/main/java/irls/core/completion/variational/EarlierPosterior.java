package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.core.completion.blocks.Blocks;
import java.util.List;
import java.util.function.Supplier;

/**
 * A model of other entries, from which the sweeps can start.
 *
 * @param columns for each of the present columns, in their blocks; a new one has its prior
 */
public record EarlierPosterior(
    Predictor predictor,
    Prior rowPrior,
    Prior columnPrior,
    Supplier<Blocks<List<Belief>>> columns) {}
