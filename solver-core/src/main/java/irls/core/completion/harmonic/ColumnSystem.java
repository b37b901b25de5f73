package irls.core.completion.harmonic;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.ShortSide;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Map;

/**
 * The system for B that is left when {@link RowSystems} have eliminated A, solved by preconditioned
 * conjugate gradients.
 *
 * <p>A step is one pass over the entries and one sum over the short side. The size of the next
 * residual is foreseen in that same sum, as r'z - 2 length w'z + length^2 w'M w, where w is the
 * image of the direction, M the preconditioner and z = M r.
 *
 * @param tolerance the factor by which the preconditioned residual must fall
 */
record ColumnSystem(ShortSide side, Blocks<RowSystems> rows, double ridge, double tolerance) {
  static final int MOST_STEPS = 100;

  /** An approximate solution, the kept blocks behind it, and the passes that it took. */
  record Solution(Blocks<Matrix> x, Blocks<?> kept, int steps) {}

  /**
   * One block of the right side b, and of the sums from which its {@link Preconditioner} follows.
   */
  record Setup(Matrix b, Matrix grams) implements Serializable {}

  private record Start(Matrix b, Preconditioner preconditioner) implements Serializable {}

  private record State(Matrix x, Matrix residual, Matrix preconditioned, Matrix direction)
      implements Serializable {}

  private record Probed(State state, Matrix image, Matrix preconditionedImage)
      implements Serializable {
    double[] sums() {
      return new double[] {
        state.residual.dot(state.preconditioned),
        state.direction.dot(image),
        image.dot(state.preconditioned),
        image.dot(preconditionedImage)
      };
    }

    State moved(double length, double turn) {
      Matrix preconditioned = state.preconditioned.plus(-length, preconditionedImage);
      return new State(
          state.x.plus(length, state.direction),
          state.residual.plus(-length, image),
          preconditioned,
          preconditioned.plus(turn, state.direction));
    }
  }

  Solution solve(Blocks<Setup> setup) {
    double shift = ridge;
    Blocks<Start> start =
        setup
            .map(
                own -> new Start(own.b(), Preconditioner.of(own.grams(), own.b().columns(), shift)))
            .keep();
    Blocks<State> state =
        start
            .map(
                own -> {
                  Matrix preconditioned = own.preconditioner().solve(own.b());
                  return new State(own.b().times(0), own.b(), preconditioned, preconditioned);
                })
            .keep();
    double goal = Double.NaN;
    Blocks<?> before = state;
    for (int steps = 1; ; steps++) {
      Blocks<Probed> probed = probe(start, state).keep();
      double[] sums = probed.sum(Probed::sums, (some, more) -> Vectors.plus(some, 1, more));
      state.release();
      before.release();
      double size = sums[0];
      goal = steps == 1 ? tolerance * tolerance * size : goal;
      // Without curvature the right side is 0, or rounding has used up the system's definiteness.
      double length = sums[1] > 0 ? size / sums[1] : 0;
      double nextSize = size - length * (2 * sums[2] - length * sums[3]);
      if (length == 0 || nextSize <= goal || steps == MOST_STEPS) {
        start.release();
        return new Solution(
            probed.map(own -> own.state().x().plus(length, own.state().direction())),
            probed,
            steps);
      }
      state = probed.map(own -> own.moved(length, nextSize / size)).keep();
      before = probed;
    }
  }

  private Blocks<Probed> probe(Blocks<Start> start, Blocks<State> state) {
    double shift = ridge;
    Blocks<Matrix> images =
        side.pass(
            rows,
            state.map(State::direction),
            (block, own, direction) -> own.curvature(block, direction));
    return start
        .zip(state, Map::entry)
        .zip(
            images,
            (own, sum) -> {
              Matrix image = sum.plus(shift, own.getValue().direction());
              return new Probed(own.getValue(), image, own.getKey().preconditioner().solve(image));
            });
  }
}
