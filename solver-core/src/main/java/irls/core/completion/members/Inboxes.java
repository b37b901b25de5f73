package irls.core.completion.members;

import irls.core.completion.blocks.Adjacency.Route;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Exchange;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.Links;
import irls.core.linalg.FloatTable;
import irls.core.linalg.Matrix;
import java.util.List;

/** What each block of one side has received from the other, and the blocks that this rests on. */
public record Inboxes(Blocks<Inbox> blocks, Kept kept) implements Kept.Holder {
  /**
   * What one block has received.
   *
   * @param partners a row for each of its partners, in several parts
   */
  public record Inbox(List<FloatTable> partners, Answers ofLong) {}

  /** Sends the partners, where no member is long. */
  static Inboxes of(Route route, Blocks<Matrix> partners) {
    return new Inboxes(
        Exchange.sendSingle(route.other(), partners).map(parts -> new Inbox(parts, Answers.NONE)),
        Kept.NOTHING);
  }

  static Inboxes of(Route route, Blocks<Matrix> partners, Blocks<Answers> answers, Kept kept) {
    return new Inboxes(Exchange.sendSingle(route.other(), partners).zip(answers, Inbox::new), kept);
  }

  /** Sends the partners, and adds up a row of sums for each of a block's shares of long columns. */
  public static Inboxes withSums(Route route, Blocks<Matrix> partners, Blocks<Matrix> sums) {
    Blocks<Links.LongOnes> owners = route.own().map(Links::longOnes);
    return of(
        route,
        partners,
        owners.zip(
            Exchange.sendBack(route.other().map(Links::shares), owners, sums),
            (own, round) -> new Answers(own.indices(), List.of(round))),
        Kept.NOTHING);
  }
}
