package irls.spark.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Connectivity;
import irls.core.completion.blocks.Duplicates;
import irls.core.completion.blocks.Moments;
import irls.core.solve.BadInputException;
import irls.spark.completion.index.IndexedMatrix;
import irls.spark.completion.index.SuspectIds;
import irls.spark.io.Messages;
import irls.spark.io.Place;
import irls.spark.io.Times;
import irls.spark.io.input.EntrySource;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Tells the user what was not used as it was given, and what the entries cannot determine. */
record EntryChecks(EntrySource source, IndexedMatrix data, TrainingPlan plan) {

  /** Beyond this skewness a few values make most of the squared error. An exponential has 2. */
  private static final double HEAVY_SKEW = 5;

  void run(Messages messages) {
    account(messages);
    checkIds(messages);
    if (plan.method().predictsValues()) {
      checkValues(messages);
      checkPattern(messages);
    }
  }

  private void checkValues(Messages messages) {
    Moments values = data.matrix().values();
    if (values.deviation() == 0) {
      messages.warn(
          "all values are equal, so every prediction is %s and the order of recommendations means nothing. For clicks, plays or purchases use %s implicit",
          Settings.text(values.mean()), plan.spelling().of("method"));
      return;
    }
    if (plan.method().isRegularised()
        && values.count() > 1
        && Times.couldBeUnixTime(values.min(), values.max())) {
      messages.warn("the values look like Unix time stamps; check that the right column was used");
    }
    Optional<ColumnScales> mixed =
        plan.method().isRegularised() ? ColumnScales.ifMixed(data.matrix()) : Optional.empty();
    if (mixed.isPresent()) {
      messages.warn(
          "the columns have very different scales (standard deviations from %.2g to %.2g), so the small ones will be fitted badly. To fill a table in mixed units, use the command impute",
          mixed.get().least(), mixed.get().most());
      return;
    }
    double skewness = plan.method().isRegularised() ? skewness(values) : 0;
    if (Math.abs(skewness) > HEAVY_SKEW) {
      messages.warn(
          "the values are heavily skewed (skewness %.1f; mean %.4g, from %.4g to %.4g), so a few of them decide the fit; try log(1 + value), remove values that are errors or, for counts of events, use the method implicit",
          skewness, values.mean(), values.min(), values.max());
    }
  }

  private double skewness(Moments values) {
    return data.matrix()
            .blocks()
            .sum(
                block -> {
                  double sum = 0;
                  for (double value : block.values()) {
                    double z = (value - values.mean()) / values.deviation();
                    sum += z * z * z;
                  }
                  return sum;
                },
                Double::sum)
        / values.count();
  }

  private void checkPattern(Messages messages) {
    BlockMatrix matrix = data.matrix();
    Connectivity components = data.components();
    if (components.count() > 1) {
      messages.warn(
          "the entries fall into %,d components that share no row or column; the largest has %,d of the %,d columns. Pairs across two of them cannot be determined, and predict flags them",
          components.count(), components.largest(), matrix.columns().size());
    }
  }

  private void checkIds(Messages messages) {
    List<SuspectIds> sides = data.suspectIds();
    sides.stream()
        .filter(side -> side.alike() > 0)
        .findFirst()
        .ifPresent(
            side ->
                messages.warn(
                    "%,d ids differ from another only by case, spaces, Unicode form or a decimal zero, such as %s; they were kept apart",
                    sides.get(0).alike() + sides.get(1).alike(), side.describeExample()));
    for (int side = 0; side < sides.size(); side++) {
      String kind = side == 0 ? "row" : "column";
      sides.get(side).totals().stream()
          .findFirst()
          .ifPresent(
              id ->
                  messages.warn(
                      "%s looks like a totals %s, and was fitted as data; remove it if it is one",
                      Place.quote(id), kind));
    }
  }

  private void account(Messages messages) {
    messages.warnOf(
        data.missing(),
        "skipped %,d %s without a value%s",
        source.units(),
        data.matrix().isWeighted()
            ? " or of weight 0"
            : plan.method().predictsValues() ? "" : ", or with the value 0");
    long duplicates = data.matrix().duplicates().count();
    Duplicates policy = plan.index().duplicates();
    if (duplicates > 0 && policy == Duplicates.ERROR) {
      throw new BadInputException(
          firstDuplicate(duplicates) + "; see " + plan.spelling().of("duplicates"));
    }
    if (policy == Duplicates.SUM) {
      if (duplicates > 0) {
        messages.progress(
            "%,d entries repeat an earlier pair of ids, and were added to it", duplicates);
      }
      return;
    }
    messages.warnOf(
        duplicates,
        "%,d duplicate entries repeat an earlier pair of ids; %s (see %s)",
        policy == Duplicates.MEAN ? "their values were averaged" : source.order() + " was kept",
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
