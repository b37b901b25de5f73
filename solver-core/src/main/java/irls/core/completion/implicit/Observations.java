package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.EventLog;
import irls.core.completion.members.UserFeatures;
import irls.core.solve.Require;
import java.util.Optional;

/**
 * What {@link ImplicitFit} is given.
 *
 * @param log the events behind the entries
 * @param features of the columns; they are flags, and the first marks each that has any
 */
public record Observations(BlockMatrix entries, EventLog log, Optional<UserFeatures> features) {
  public static Observations of(BlockMatrix entries) {
    return new Observations(entries, EventLog.of(entries), Optional.empty());
  }

  /** Returns the entries that reach a positive value, and their positive events. */
  Observations atLeast(double least) {

    Require.that(
        entries.values().max() >= least,
        "no entry has a value that is %s; the largest is %s",
        least > Double.MIN_NORMAL ? "at least " + Require.plain(least) : "positive",
        Require.plain(entries.values().max()));
    if (entries.values().min() >= least && log.events().values().min() > 0) {
      return this;
    }
    BlockMatrix liked = entries.where((block, i, e) -> block.values()[e] >= least);
    return new Observations(liked, log.positiveAt(liked), features);
  }
}
