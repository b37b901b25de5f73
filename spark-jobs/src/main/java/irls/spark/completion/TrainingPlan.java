package irls.spark.completion;

import irls.spark.completion.index.IndexOptions;
import irls.spark.completion.method.CompletionMethod;
import irls.spark.completion.method.Trainer;
import irls.spark.completion.model.CompletionModel;
import irls.spark.settings.Spelling;
import java.util.Optional;

/** A {@link TrainingRequest} that has been checked. */
public record TrainingPlan(
    CompletionMethod method,
    Trainer trainer,
    long seed,
    IndexOptions index,
    Optional<CompletionModel> earlier,
    Spelling spelling) {}
