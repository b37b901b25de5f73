package irls.core.completion.blocks;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The messages between the blocks of rows and the blocks of columns. */
public final class Exchange {
  /**
   * What a block has received.
   *
   * @param parts a row for each of its partners, in a part from each block
   * @param sums for each of its long columns, by index, the sum of what the blocks of rows found
   */
  public record Inbox(List<Matrix> parts, Map<Integer, double[]> sums) {
    public Matrix partners() {
      return Matrix.stack(parts);
    }
  }

  private record Message(Matrix members, int[] longColumns, Matrix sums) implements Serializable {}

  private Exchange() {}

  /**
   * Sends a row of numbers for each member to the blocks of the other side that need it. Each of
   * those receives a matrix with a row for each of its partners.
   */
  public static Blocks<Matrix> send(Blocks<Links> senders, Blocks<Matrix> members) {
    return senders
        .zip(members, (links, own) -> links.wanted().stream().map(own::selectRows).toList())
        .exchange(senders.count(), messages -> messages)
        .map(Matrix::stack);
  }

  /**
   * Sends likewise, and with sums for the long columns.
   *
   * @param sums returns a row for each column of a block's shares
   */
  public static <S> Blocks<Inbox> send(
      Blocks<Links> senders,
      Blocks<S> state,
      Blocks.Step<S, Matrix> members,
      Blocks.Join<SparseRows, S, Matrix> sums) {
    return senders
        .zip(
            state,
            (links, own) ->
                messages(
                    links,
                    members.apply(own),
                    links.shares().columns().length == 0
                        ? Matrix.zeros(0, 0)
                        : sums.apply(links.shares().entries(), own)))
        .exchange(senders.count(), messages -> messages)
        .map(Exchange::open);
  }

  /**
   * Returns each column's sum of the rows of numbers that the blocks of rows have for their
   * partners.
   */
  public static Blocks<Matrix> sendBack(Ties ties, Blocks<Matrix> forPartners) {
    return ties.columns()
        .zip(
            ties.rows()
                .zip(forPartners, (links, all) -> cut(all, links.partners()))
                .exchange(ties.columns().count(), parts -> parts),
            Exchange::addUp);
  }

  private static List<Message> messages(Links links, Matrix members, Matrix sums) {
    Layout owners = links.shares().owners();
    return IntStream.range(0, owners.blocks())
        .mapToObj(
            b ->
                new Message(
                    members.selectRows(links.wanted().get(b)),
                    Arrays.copyOfRange(links.shares().columns(), owners.start(b), owners.end(b)),
                    sums.rowRange(owners.start(b), owners.end(b))))
        .toList();
  }

  private static Inbox open(List<Message> messages) {
    Map<Integer, double[]> sums = new HashMap<>();
    for (Message message : messages) {
      for (int at = 0; at < message.longColumns().length; at++) {
        sums.merge(
            message.longColumns()[at],
            message.sums().row(at),
            (sum, part) -> Vectors.plus(sum, 1, part));
      }
    }
    return new Inbox(messages.stream().map(Message::members).toList(), sums);
  }

  private static List<Matrix> cut(Matrix all, Layout layout) {
    return IntStream.range(0, layout.blocks())
        .mapToObj(b -> all.rowRange(layout.start(b), layout.end(b)))
        .toList();
  }

  private static Matrix addUp(Links owner, List<Matrix> parts) {
    int width = parts.get(0).columns();
    double[] sums = Matrix.zeros(owner.members(), width).data();
    for (int b = 0; b < parts.size(); b++) {
      int[] members = owner.wanted().get(b);
      double[] part = parts.get(b).data();
      for (int at = 0; at < members.length; at++) {
        for (int a = 0; a < width; a++) {
          sums[members[at] * width + a] += part[at * width + a];
        }
      }
    }
    return Matrix.wrap(owner.members(), width, sums);
  }
}
