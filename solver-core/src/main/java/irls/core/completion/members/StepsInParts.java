package irls.core.completion.members;

import irls.core.completion.blocks.Adjacency.Route;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Exchange;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.FloatTable;
import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Gathers what {@link FewSteps} need. A long column's steps ask its {@link Misfit} about one vector
 * more than there are steps. Each vector takes a round: it goes to the blocks of rows, and their
 * sums come back. Those are as long as the vector, where {@link CrossProducts} would be its square.
 *
 * @param width that of the vectors
 * @param totals how many other sums {@link Misfits} give of a member
 * @param misfits takes some entries, and a row for each of their partners
 */
public record StepsInParts(
    int steps, int width, int totals, Blocks.Join<SparseRows, List<FloatTable>, Misfits> misfits)
    implements Serializable {
  /**
   * Sends a side its partners, and the answers for its long members.
   *
   * @param step returns what makes a member's steps, and leaves its block as it was
   */
  public <T> Inboxes receive(
      Route route,
      Blocks<Matrix> partners,
      Blocks<T> own,
      Blocks.Join<T, Misfits, IntConsumer> step) {
    if (!route.hasLong()) {
      return Inboxes.of(route, partners);
    }
    Blocks<Links.LongOnes> owners = route.own().map(Links::longOnes);
    Blocks<Links.Shares> shares = route.other().map(Links::shares);
    Blocks<Misfits> ofShares =
        shares.zip(
            partners, (some, rows) -> misfits.apply(some.entries(), List.of(FloatTable.of(rows))));
    Blocks<Answers> answers = owners.map(some -> new Answers(some.indices(), List.of()));
    Kept kept = Kept.NOTHING;
    for (int round = 0; round <= steps; round++) {
      int now = round;
      Blocks<Matrix> questions =
          answers.zip(
              own,
              (known, block) -> known.nextQuestions(width, replay -> step.apply(block, replay)));
      Blocks<Matrix> parts =
          ofShares.zip(
              Exchange.sendSingle(owners, questions),
              (entries, asked) -> answer(now, entries, FloatTable.stack(asked).toMatrix()));
      answers = answers.zip(Exchange.sendBackSingle(shares, owners, parts), Answers::and);
      // Or the rounds' long lineage would be cut at the rows, which are far larger.
      answers = round < steps ? answers.keep() : answers.fix();
      kept = Kept.all(kept, answers);
    }
    return Inboxes.of(route, partners, answers, kept);
  }

  /** Returns a block of rows' part of a round of {@link Answers}. */
  private Matrix answer(int round, Misfits shares, Matrix questions) {
    double[] image = new double[round < steps ? width : 0];
    double[] others = new double[round == 0 ? totals : 0];
    Matrix sums = Matrix.zeros(questions.rows(), 1 + image.length + others.length);
    for (int j = 0, at = 0; j < questions.rows(); j++, at += sums.columns()) {
      Misfit misfit = shares.of(j, others);
      double[] x = questions.row(j);
      sums.data()[at] =
          round == 0
              ? misfit.at(x, image)
              : round < steps ? misfit.curvature(x, image) : misfit.curvature(x);
      System.arraycopy(image, 0, sums.data(), at + 1, image.length);
      System.arraycopy(others, 0, sums.data(), at + 1 + image.length, others.length);
    }
    return sums;
  }
}
