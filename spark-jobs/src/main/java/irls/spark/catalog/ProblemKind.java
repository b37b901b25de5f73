package irls.spark.catalog;

import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.LongFunction;

/** A family of planted problems. */
public interface ProblemKind {

  String name();

  List<Key> keys();

  Input input(Settings settings);

  /** Returns what solvers are told besides the problem's own settings. */
  default Settings forSolvers() {
    return Settings.NONE;
  }

  /** Checks the settings, and returns the function that draws an instance from a seed. */
  LongFunction<Instance> generator(Settings settings);
}
