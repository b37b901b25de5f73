package irls.spark.completion;

import irls.spark.completion.index.IndexOptions;
import irls.spark.completion.method.Trainer;
import irls.spark.completion.model.CompletionModel;
import irls.spark.settings.Spelling;
import java.util.Optional;

/** A {@link TrainingRequest} that has been checked. */
public record TrainingPlan(
    String method,
    boolean regularised,
    Trainer trainer,
    long seed,
    IndexOptions index,
    Optional<CompletionModel> earlier,
    Spelling spelling) {}
