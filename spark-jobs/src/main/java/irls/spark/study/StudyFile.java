package irls.spark.study;

import static java.util.stream.Collectors.groupingBy;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.catalog.NamedSolver;
import irls.spark.catalog.ProblemKind;
import irls.spark.catalog.Problems;
import irls.spark.catalog.Solvers;
import irls.spark.io.InputFile;
import irls.spark.io.Place;
import irls.spark.io.text.Encodings;
import irls.spark.settings.Key;
import irls.spark.settings.Names;
import irls.spark.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;

/** Reads a study file, and checks every cell of its grid before any work starts. */
public final class StudyFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final String STUDY = "a study";
  private static final List<String> KEYS =
      List.of("name", "seed", "trials", "success", "time_limit", "traces", "problem", "solvers");

  /** A choice, and where in the file it was made. */
  private record Chosen(Choice choice, String label, Node node) {}

  private StudyFile() {}

  public static Study read(String location, Configuration hadoop) {
    byte[] bytes = InputFile.single(location, hadoop).head(MAX_BYTES + 1, hadoop).bytes();
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(location + ": a study file may have at most 1 MB");
    }
    String text = new String(bytes, Encodings.declared(bytes, StandardCharsets.UTF_8));
    int undecodable = StringUtils.indexOfAny(text, '\ufffd', '\0');
    if (undecodable >= 0) {
      throw Place.in(location)
          .error(
              text.substring(0, undecodable + 1).lines().count(),
              "not UTF-8 text; save the file as UTF-8");
    }
    return parse(location, text.replace("\ufeff", ""));
  }

  static Study parse(String file, String yaml) {
    return OddSpaces.blaming(file, yaml, text -> study(file, Node.parse(file, text)));
  }

  private static Study study(String file, Node root) {
    root.map(STUDY).forEach((key, value) -> value.at(() -> Names.find("key", key, KEYS, k -> k)));
    Node name = root.fields().get("name");
    Study study =
        new Study(
            name == null ? FilenameUtils.getBaseName(file) : name.scalar("name"),
            rules(root),
            cells(
                problems(root.field("problem", STUDY)),
                solvers(root.field("solvers", STUDY)),
                root));
    if (study.totalTrials() > Study.MAX_TRIALS) {
      throw root.field("trials", STUDY)
          .error(
              "the study has " + study.totalTrials() + " trials in all; the limit is 100 million");
    }
    return study;
  }

  private static Rules rules(Node root) {
    return new Rules(
        (long) number(root, "seed", 0, 0, 9e15, true),
        number(root, "success", 1e-3, 0, 1e6, false),
        number(root, "time_limit", 600, 0, 1e9, false),
        (int) number(root, "traces", 20, 0, 1e7, true));
  }

  private static double number(
      Node root, String key, double otherwise, double least, double most, boolean whole) {
    Node node = root.fields().getOrDefault(key, root.fields().get(key.replace('_', '-')));
    if (node == null) {
      return otherwise;
    }
    return node.at(
        () -> {
          double value = (Double) Key.Type.NUMBER.parse(key, node.scalar(key));
          Require.that(!whole || value == Math.rint(value), "%s must be a whole number", key);
          return Require.between(key, value, least, most);
        });
  }

  private static List<Chosen> problems(Node all) {
    List<Chosen> problems = new ArrayList<>();
    for (Node block : all.each()) {
      for (Node name : naming(block, "kind", "a problem").each()) {
        ProblemKind kind = name.at(() -> Problems.named(name.scalar("kind")));
        for (Settings settings : grid(block, Set.of("kind"), kind.keys(), problems.size())) {
          block.at(() -> checked(kind, settings));
          problems.add(new Chosen(new Choice(kind.name(), settings), "", block));
        }
      }
    }
    return problems;
  }

  private static Object checked(ProblemKind kind, Settings settings) {
    try {
      return kind.generator(settings);
    } catch (BadInputException e) {
      throw new BadInputException(e.getMessage() + " (in the cell " + settings.describe() + ")", e);
    }
  }

  private static List<Chosen> solvers(Node all) {
    List<Chosen> solvers = new ArrayList<>();
    for (Node item : all.each()) {
      Node block =
          item.text() == null
              ? item
              : new Node(item.file(), item.line(), null, null, Map.of("method", item));
      Node label = block.map("a solver").get("label");
      List<Choice> choices = new ArrayList<>();
      for (Node name : naming(block, "method", "a solver").each()) {
        NamedSolver method = name.at(() -> Solvers.named(name.scalar("method")));
        grid(
                block,
                Set.of("method", "label", "trials"),
                method.keys(),
                solvers.size() + choices.size())
            .forEach(settings -> choices.add(new Choice(method.name(), settings)));
      }
      for (Choice choice : choices) {
        String own = label == null ? "" : label.scalar("label");
        solvers.add(
            new Chosen(
                choice,
                label == null || choices.size() == 1 ? own : own + ": " + choice.briefly(choices),
                block));
      }
    }
    Map<String, List<Choice>> byMethod =
        solvers.stream().map(Chosen::choice).collect(groupingBy(Choice::name));
    return solvers.stream()
        .map(
            solver ->
                solver.label().isEmpty()
                    ? new Chosen(
                        solver.choice(),
                        solver.choice().briefly(byMethod.get(solver.choice().name())),
                        solver.node())
                    : solver)
        .toList();
  }

  /** Returns the field that names a block's kind or method, or says how it was misspelt. */
  private static Node naming(Node block, String key, String owner) {
    if (!block.map(owner).containsKey(key)) {
      List<String> known =
          Stream.concat(Stream.of(key, "label", "trials"), Key.shared().stream().map(Key::label))
              .toList();
      block
          .fields()
          .forEach((name, value) -> value.at(() -> Names.find("key", name, known, k -> k)));
    }
    return block.field(key, owner);
  }

  /** Multiplies a block's lists into all their combinations. */
  private static List<Settings> grid(Node block, Set<String> special, List<Key> keys, int earlier) {
    Map<Key, List<Object>> axes = new LinkedHashMap<>();
    block
        .fields()
        .forEach(
            (name, node) -> {
              if (!special.contains(name)) {
                Key key = node.at(() -> Names.find("key", name, keys, Key::label));
                axes.put(key, Axis.values(key, node));
              }
            });
    block.at(
        () ->
            Study.requireFewCells(
                earlier
                    + axes.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)));
    List<Settings> grid = List.of(Settings.NONE);
    for (Map.Entry<Key, List<Object>> axis : axes.entrySet()) {
      grid =
          grid.stream()
              .flatMap(so -> axis.getValue().stream().map(value -> so.with(axis.getKey(), value)))
              .toList();
    }
    return grid;
  }

  private static List<Cell> cells(List<Chosen> problems, List<Chosen> solvers, Node root) {
    root.at(() -> Study.requireFewCells((double) problems.size() * solvers.size()));
    root.field("trials", STUDY);
    double usualTrials = number(root, "trials", 0, 1, 1e7, true);
    Map<String, Cell> cells = new LinkedHashMap<>();
    Map<String, Choice> labelled = new LinkedHashMap<>();
    for (Chosen solver : solvers) {
      if (!labelled
          .computeIfAbsent(solver.label(), label -> solver.choice())
          .equals(solver.choice())) {
        throw solver.node().error("another solver has the same label");
      }
      int trials = (int) number(solver.node(), "trials", usualTrials, 1, 1e7, true);
      for (Chosen problem : problems) {
        Cell cell = new Cell(problem.choice(), solver.choice(), solver.label(), trials);
        solver.node().at(() -> checked(cell));
        cells.putIfAbsent(cell.id(), cell);
      }
    }
    return List.copyOf(cells.values());
  }

  private static Object checked(Cell cell) {
    Solvers.named(cell.solver().name())
        .requireFit(Problems.named(cell.problem().name()).input(cell.problem().settings()));
    return cell.solver(0);
  }
}
