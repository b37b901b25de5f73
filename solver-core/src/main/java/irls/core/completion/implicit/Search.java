package irls.core.completion.implicit;

import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Vectors;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Chooses the hyperparameters that were not given, one after another, by walking along each while
 * the lists of held-out rows improve.
 */
final class Search {
  /** Every trial of the factors goes on from one common start, which has had a few sweeps. */
  private static final int COMMON_SWEEPS = 3;

  private static final int OWN_SWEEPS = 2;

  /**
   * A step must raise the NDCG by so many standard errors, or the search would follow the noise.
   */
  private static final double LEAST_GAIN = 0.5;

  private final ImplicitFit fit;
  private final Validation validation;
  private final Events events;

  /** Settings, each row's NDCG with them, and kept blocks that were made for them. */
  private record Tried<T>(Tuning tuning, double[] ndcg, T model, Kept kept) implements Kept.Holder {
    boolean beats(Tried<T> other) {
      Moments gains = Moments.of(Vectors.plus(ndcg, -1, other.ndcg));
      return gains.mean() > LEAST_GAIN * gains.deviation() / Math.sqrt(ndcg.length);
    }

    /** Returns the same trial, whose blocks still belong to this one. */
    Tried<T> borrowed() {
      return new Tried<>(tuning, ndcg, model, Kept.NOTHING);
    }
  }

  private Search(ImplicitFit fit, Validation validation) {
    this.fit = fit;
    this.validation = validation;
    this.events = validation.rest();
  }

  static SearchResult choose(ImplicitFit fit, Events all) {
    if (Stream.of(Hyperparameter.values()).noneMatch(parameter -> isOpen(parameter, fit, all))) {
      return SearchResult.unsearched(fit.given(), SearchResult.Basis.GIVEN);
    }
    return Validation.of(all.matrix(), fit.controls().seed())
        .map(validation -> new Search(fit, validation).run())
        .orElse(SearchResult.unsearched(fit.given(), SearchResult.Basis.TOO_FEW_ROWS));
  }

  private static boolean isOpen(Hyperparameter parameter, ImplicitFit fit, Events events) {
    return !fit.given().has(parameter)
        && (parameter != Hyperparameter.COUNTS || events.hasCounts());
  }

  private SearchResult run() {
    try (events;
        Factors common =
            swept(
                Factors.random(events, fit.rank(), fit.controls().seed(), fit.given()),
                COMMON_SWEEPS);
        Tried<Scores> lowRank = chooseFactors(common);
        Tried<Blend> shaped = chooseNeighbours(lowRank);
        Tried<Blend> best = chooseShare(shaped)) {
      return new SearchResult(
          best.tuning(),
          SearchResult.Basis.SEARCHED,
          validation.wanted().size(),
          Moments.of(best.ndcg()).mean(),
          Moments.of(validation.ndcg(lowRank.model().popular(events))).mean());
    }
  }

  private Tried<Scores> chooseFactors(Factors common) {
    Function<Tuning, Tried<Scores>> trial =
        tuning -> {
          Factors factors = swept(common.with(events, tuning), OWN_SWEEPS);
          Scores scores = Scores.of(events, factors);
          return new Tried<>(tuning, validation.ndcg(scores), scores, factors);
        };
    return climb(
        trial.apply(fit.given()),
        trial,
        Hyperparameter.RIDGE,
        Hyperparameter.POPULARITY,
        Hyperparameter.COUNTS);
  }

  private Tried<Blend> chooseNeighbours(Tried<Scores> lowRank) {
    Blend.Scale scale = Blend.Scale.of(events, lowRank.model(), fit.controls().seed());
    Function<Tuning, Tried<Blend>> trial =
        tuning -> blended(scale.blend(fit.neighbours(tuning)), tuning);
    return climb(
        trial.apply(lowRank.tuning()),
        trial,
        Hyperparameter.NEIGHBOUR_SHAPE,
        Hyperparameter.ROW_DAMPING);
  }

  private Tried<Blend> chooseShare(Tried<Blend> shaped) {
    return climb(
        shaped.borrowed(),
        tuning -> blended(shaped.model(), tuning).borrowed(),
        Hyperparameter.NEIGHBOUR_SHARE);
  }

  private Tried<Blend> blended(Blend blend, Tuning tuning) {
    return new Tried<>(
        tuning,
        validation.ndcg(blend.at(tuning.get(Hyperparameter.NEIGHBOUR_SHARE))),
        blend,
        blend);
  }

  private static Factors swept(Factors start, int sweeps) {
    return sweeps == 0 ? start : swept(start.sweep(), sweeps - 1);
  }

  /** Returns the best trial, and closes the others. */
  private <T> Tried<T> climb(
      Tried<T> start, Function<Tuning, Tried<T>> trial, Hyperparameter... parameters) {
    Tried<T> best = start;
    for (Hyperparameter parameter : parameters) {
      if (isOpen(parameter, fit, events)) {
        Tried<T> up = walk(best, trial, parameter, 1);
        best = up.tuning().equals(best.tuning()) ? walk(best, trial, parameter, -1) : up;
      }
    }
    return best;
  }

  private static <T> Tried<T> walk(
      Tried<T> from, Function<Tuning, Tried<T>> trial, Hyperparameter parameter, int direction) {
    OptionalDouble value = parameter.next(from.tuning().get(parameter), direction);
    if (value.isEmpty()) {
      return from;
    }
    Tried<T> next = trial.apply(from.tuning().with(parameter, value.getAsDouble()));
    boolean better = next.beats(from);
    (better ? from : next).close();
    return better ? walk(next, trial, parameter, direction) : from;
  }
}
