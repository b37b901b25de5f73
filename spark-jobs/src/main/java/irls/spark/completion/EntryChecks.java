package irls.spark.completion;

import irls.core.completion.blocks.Duplicates;
import irls.core.solve.BadInputException;
import irls.spark.completion.index.IndexedMatrix;
import irls.spark.io.Messages;
import irls.spark.io.input.EntrySource;
import java.util.Locale;

/** Tells the user of every input row that is not in the matrix as it was given. */
record EntryChecks(EntrySource source, IndexedMatrix data, TrainingPlan plan) {
  void run(Messages messages) {
    messages.warnOf(
        data.missing(),
        "skipped %,d %s without a value%s",
        source.units(),
        data.matrix().isWeighted() ? " or of weight 0" : "");
    long duplicates = data.matrix().duplicates().count();
    Duplicates policy = plan.index().duplicates();
    if (duplicates > 0 && policy == Duplicates.ERROR) {
      throw new BadInputException(
          firstDuplicate(duplicates) + "; see " + plan.spelling().of("duplicates"));
    }
    messages.warnOf(
        duplicates,
        "%,d duplicate entries repeat an earlier pair of ids; %s (see %s)",
        policy == Duplicates.MEAN ? "their values were averaged" : "the last value was kept",
        plan.spelling().of("duplicates"));
  }

  private String firstDuplicate(long duplicates) {
    return source
        .readWithPlaces()
        .map(entries -> data.firstDuplicate(entries).takeAsList(2))
        .map(
            twice ->
                "%s: the pair (%s, %s) was already given at %s"
                    .formatted(
                        twice.get(1).getAs("place"),
                        twice.get(0).get(0),
                        twice.get(0).get(1),
                        twice.get(0).getAs("place")))
        .orElseGet(
            () ->
                String.format(
                    Locale.ROOT,
                    "%,d ratings repeat an earlier pair of ids, the first being %s",
                    duplicates,
                    data.firstDuplicate()));
  }
}
