package irls.spark.completion.method;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The registry of completion methods. The first is the default. */
public final class CompletionMethods {
  private static final List<CompletionMethod> ALL = new CopyOnWriteArrayList<>();

  static {
    register(new VariationalMethod());
    register(new HmIrlsMethod());
    register(new ImplicitMethod());
  }

  private CompletionMethods() {}

  public static void register(CompletionMethod method) {
    ALL.add(method);
  }

  public static List<CompletionMethod> all() {
    return List.copyOf(ALL);
  }

  public static CompletionMethod usual() {
    return ALL.get(0);
  }

  public static Optional<CompletionMethod> find(String name) {
    return ALL.stream().filter(method -> method.name().equals(name)).findFirst();
  }

  /** Returns the names of some of the methods, as in "a or b". */
  public static String names(Predicate<CompletionMethod> wanted) {
    return ALL.stream()
        .filter(wanted)
        .map(CompletionMethod::name)
        .collect(Collectors.joining(" or "));
  }
}
