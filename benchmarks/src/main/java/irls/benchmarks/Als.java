package irls.benchmarks;

import irls.benchmarks.Race.Contender;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Builds the commands that run MLlib's ALS with one BLAS and one number of blocks. ALS is timed
 * both with this project's JVM options and with the JVM's defaults.
 */
record Als(String blas, int blocks) {
  private static final Path MODEL = Processes.SCRATCH.resolve("als");

  /** Tries netlib's Java BLAS and OpenBLAS, with a block for each core and with the default ten. */
  static Als fastest(Data data) {
    Map<Als, Double> seconds = new HashMap<>();
    for (String blas : List.of("java", "openblas")) {
      for (int blocks : List.of(Runtime.getRuntime().availableProcessors(), 10)) {
        Als als = new Als(blas, blocks);
        Figures probe =
            Processes.runOnce(
                data.folder().resolve("probe-" + blas + "-" + blocks),
                als.warmFits(data, new AlsSetting(32, 0.1, 2, false), 2).command());
        seconds.put(als, probe.warm()[0]);
        Figures.print("  %-66s %8.3f s", "2 iterations on " + als, seconds.get(als));
      }
    }
    return Collections.min(seconds.keySet(), Comparator.comparing(seconds::get));
  }

  AlsSearch.Tried tune(Data data, AlsSetting start) {
    return AlsSearch.Tried.in(
        Processes.runOnce(
            data.folder().resolve("als-search-" + blocks),
            doing(AlsProcess.Task.TUNE, data, start, 0).command()));
  }

  double rmse(Data data, AlsSetting setting) {
    return Processes.run(doing(AlsProcess.Task.SCORE, data, setting, 0).command()).median("rmse");
  }

  /** Reads the training file, fits and saves. */
  Contender fit(Data data, AlsSetting setting) {
    return doing(AlsProcess.Task.FIT, data, setting, 0);
  }

  /**
   * Reads, fits and saves under {@code spark-submit}, with separate executor processes. These run
   * with the JVM options that ours get, and with the stock ones.
   */
  Contender submitted(Data data, AlsSetting setting) {
    Function<String, List<Object>> withExecutors =
        options ->
            Processes.submit(
                List.of(
                    "--class",
                    AlsProcess.class.getName(),
                    "--jars",
                    Processes.HOME.resolve("target/benchmarks.jar"),
                    "--driver-java-options",
                    "-Xss16m -Dirls.blas=" + blas,
                    "--conf",
                    "spark.executor.extraJavaOptions=" + options),
                arguments(AlsProcess.Task.FIT, data, setting, 0));
    String ours =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(option -> option.matches("-XX:.*(Ignore|HugePages|Inline|Tier).*"))
            .collect(Collectors.joining(" "));
    return new Contender(
        setting.describe(),
        withExecutors.apply(ours),
        Map.of("stock JVM", withExecutors.apply("")),
        () -> {});
  }

  Contender warmFits(Data data, AlsSetting setting, int repeats) {
    return doing(AlsProcess.Task.WARM, data, setting, repeats);
  }

  /**
   * Loads the model that {@link #fit} saved. Writes its recommendations if {@code repeats} is 0,
   * and otherwise times them.
   */
  Contender recommend(Data data, int repeats) {
    return contender(
        "recommendForAllUsers on " + this,
        AlsProcess.class,
        arguments(AlsProcess.Task.RECOMMEND, data, new AlsSetting(1, 0, 1, false), repeats));
  }

  /** Runs {@link ImplicitAls}. */
  Contender onEvents(String name, Data data, Object... arguments) {
    return contender(
        name, ImplicitAls.class, ArrayUtils.insert(0, arguments, data.folder(), blocks, MODEL));
  }

  @Override
  public String toString() {
    return blas + " BLAS, " + blocks + " blocks";
  }

  private Contender doing(AlsProcess.Task task, Data data, AlsSetting setting, int repeats) {
    return contender(setting.describe(), AlsProcess.class, arguments(task, data, setting, repeats));
  }

  private Object[] arguments(AlsProcess.Task task, Data data, AlsSetting setting, int repeats) {
    return new Object[] {task, data.folder(), setting, blocks, repeats, MODEL};
  }

  private Contender contender(String name, Class<?> main, Object... arguments) {
    List<String> options = options("-XX:SharedArchiveFile=" + sharedClasses());
    return new Contender(
        name,
        Processes.java(options, main, arguments),
        Map.of("stock JVM", Processes.stockJava(options, main, arguments)),
        () -> {});
  }

  private List<String> options(String sharing) {
    return List.of("-Xss16m", "-Dirls.blas=" + blas, sharing);
  }

  /** Returns a class data sharing archive for ALS, since the launcher of irls uses one too. */
  private Path sharedClasses() {
    Path archive = Processes.HOME.resolve("target/als-" + blas + ".jsa");
    if (archive.toFile().lastModified()
        < Processes.HOME.resolve("target/benchmarks.jar").toFile().lastModified()) {
      Processes.run(
          Processes.java(
              options("-XX:ArchiveClassesAtExit=" + archive),
              AlsProcess.class,
              arguments(
                  AlsProcess.Task.FIT,
                  Data.ratings(400, 300, 20_000),
                  new AlsSetting(10, 0.1, 2, true),
                  0)));
    }
    return archive;
  }
}
