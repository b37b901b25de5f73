package irls.core.completion.blocks;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Supplier;

/** Where a solver leaves its state, so that a run that is killed can go on to the same answer. */
public interface Checkpoints {
  Checkpoints NONE =
      new Checkpoints() {
        @Override
        public <S, B> Optional<Saved<S, B>> restore() {
          return Optional.empty();
        }

        @Override
        public void offer(Serializable state, Supplier<Blocks<?>> blocks) {}
      };

  /** What the driver knew, and the kept blocks that belong to it. */
  record Saved<S, B>(S state, Blocks<B> blocks) {}

  /** Returns what the same solver last saved for the same entries. */
  <S, B> Optional<Saved<S, B>> restore();

  /** Is called between iterations, and saves the state if that is due. */
  void offer(Serializable state, Supplier<Blocks<?>> blocks);
}
