package irls.core.completion.members;

import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the blocks of rows have summed for the long columns of one block.
 *
 * @param rounds each has a row for each long column. Of a {@link Misfit}, that is its value, its
 *     vector unless the round is the last, and in the first round its totals.
 */
public record Answers(int[] members, List<Matrix> rounds) implements Serializable {
  static final Answers NONE = new Answers(new int[0], List.of());

  Answers and(Matrix round) {
    return new Answers(members, Stream.concat(rounds.stream(), Stream.of(round)).toList());
  }

  /** Returns a member's sums of the first round. */
  public double[] first(int member) {
    return rounds.get(0).row(Arrays.binarySearch(members, member));
  }

  /** Returns the misfits for steps that have had all their answers. */
  public Misfits misfits() {
    return new Replay(Matrix.zeros(0, 0));
  }

  /** Begins each member's step again, and returns the first vector that has no answer yet. */
  Matrix nextQuestions(int width, Function<Misfits, IntConsumer> step) {
    Matrix questions = Matrix.zeros(members.length, width);
    IntStream.of(members).forEach(step.apply(new Replay(questions)));
    return questions;
  }

  /** Gives the answers in their order, and zeros after them. */
  private final class Replay implements Misfits, Misfit {
    private final Matrix questions;
    private int place;
    private int round;

    Replay(Matrix questions) {
      this.questions = questions;
    }

    @Override
    public Misfit of(int member, double[] totals) {
      place = Arrays.binarySearch(members, member);
      round = 0;
      double[] sums = rounds.isEmpty() ? new double[totals.length] : first(member);
      System.arraycopy(sums, sums.length - totals.length, totals, 0, totals.length);
      return this;
    }

    @Override
    public double at(double[] u, double[] descent) {
      return curvature(u, descent);
    }

    @Override
    public double curvature(double[] d) {
      return curvature(d, new double[0]);
    }

    @Override
    public double curvature(double[] d, double[] image) {
      if (round == rounds.size()) {
        System.arraycopy(d, 0, questions.data(), place * d.length, d.length);
      }
      double[] sums =
          round < rounds.size() ? rounds.get(round).row(place) : new double[1 + image.length];
      round++;
      System.arraycopy(sums, 1, image, 0, image.length);
      return sums[0];
    }
  }
}
