package irls.spark.catalog;

import irls.core.planted.Corruption;
import irls.core.planted.Tones;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.LongFunction;

/** Complex {@link Tones} from some of their samples. */
record TonesProblem() implements ProblemKind {
  @Override
  public String name() {
    return "tones";
  }

  @Override
  public List<Key> keys() {
    return List.of(Key.ROWS, Key.TONES, Key.MEASUREMENTS, Key.NOISE, Key.OUTLIERS);
  }

  @Override
  public Input input(Settings settings) {
    return Input.COMPLEX;
  }

  @Override
  public Settings forSolvers() {
    return Settings.NONE.with(Key.STRUCTURES, "hankel");
  }

  @Override
  public LongFunction<Instance> generator(Settings settings) {
    Tones tones =
        new Tones(
            settings.integer(Key.ROWS),
            settings.integer(Key.TONES),
            settings.integer(Key.MEASUREMENTS));
    Corruption corruption = MatrixProblem.corruption(settings);
    return seed -> new MatrixInstance(tones.draw(corruption, seed), false);
  }
}
