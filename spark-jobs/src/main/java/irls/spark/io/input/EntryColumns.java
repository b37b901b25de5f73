package irls.spark.io.input;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.Headings;
import irls.spark.io.table.Field;
import irls.spark.io.table.Profiles;
import irls.spark.io.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which columns of a table hold the row id, the column id and the value. An option decides first,
 * then a name from the training data, then a usual name, and then the order of what is left.
 */
public final class EntryColumns {
  private static final List<String> ROLES = List.of("row", "column", "value", "weight");
  private static final List<Set<String>> USUAL_NAMES =
      List.of(
          Set.of("row", "user", "customer"),
          Set.of("column", "col", "item", "movie", "product"),
          Set.of("value", "rating", "score"));

  private static final Set<String> AMOUNTS =
      Set.of("count", "counts", "plays", "playcount", "clicks", "views", "quantity", "weight");

  private static final int VALUE = 2;
  private static final int MOST_KINDS = 12;

  /** Each takes a pass. */
  private static final int MOST_EMPTY = 8;

  private static final String NO_VALUES =
      "%s: the only column left for the values holds a time stamp. For events without a value use --method implicit; if the times are the values, name them with --value-col";

  private final Table table;
  private final List<Integer> positions;

  private final List<Integer> empty;

  private EntryColumns(Table table, List<Integer> positions, List<Integer> empty) {
    this.empty = empty;
    this.table = table;
    this.positions = positions;
  }

  /**
   * Finds the columns.
   *
   * @param chosen for each role wanted (two to four), the name or number that the user gave
   * @param trained the names in the training data, if this is not it
   */
  public static EntryColumns of(Table table, List<Optional<String>> chosen, List<String> trained) {
    return of(table, chosen, trained, Set.of());
  }

  /** Finds the columns among all but some that are set aside. */
  static EntryColumns of(
      Table table, List<Optional<String>> chosen, List<String> trained, Set<Integer> aside) {
    int roles = chosen.size();
    if (table.width() < roles) {
      throw new BadInputException(
          "%s (%s): found %d of the %d columns needed: %s%s"
              .formatted(
                  table.name(),
                  table.describe(),
                  table.width(),
                  roles,
                  String.join(", ", ROLES.subList(0, roles)),
                  table.width() == VALUE && trained.isEmpty()
                      ? "; for events without a value use --method implicit"
                      : ""));
    }
    List<Integer> positions = new ArrayList<>();
    for (Optional<String> name : chosen) {
      int position = name.map(table::position).orElse(-1);
      if (position >= 0 && positions.contains(position)) {
        throw new BadInputException(table.name() + ": column '" + name.get() + "' is named twice");
      }
      positions.add(position);
    }
    List<String> headings = table.headings();
    int width = table.width();
    assign(
        positions,
        width,
        (role, c) ->
            role < trained.size()
                && !headings.get(c).isEmpty()
                && headings.get(c).equalsIgnoreCase(trained.get(role)));
    assign(positions, width, (role, c) -> isUsualName(headings.get(c), role));
    IntPredicate stamp = c -> aside.contains(c) || Headings.isTimeStamp(headings.get(c));
    List<Integer> empty =
        positions.contains(-1) && width > roles
            ? IntStream.range(0, Math.min(width, roles + MOST_EMPTY))
                .filter(c -> !positions.contains(c) && Profiles.isEmpty(table, c))
                .boxed()
                .toList()
            : List.of();
    int headed = table.header().size();
    IntPredicate index = positions.contains(-1) ? indexColumns(table)::contains : c -> false;
    BiPredicate<Integer, Integer> open =
        (role, c) ->
            !empty.contains(c)
                && (role < VALUE ? !aside.contains(c) : !stamp.test(c) && !index.test(c));
    // An index that only tells the records apart is passed over, unless the other columns are too
    // few without it.
    long others =
        IntStream.range(0, headed)
            .filter(c -> !positions.contains(c) && open.test(VALUE, c))
            .count();
    boolean indexIsId =
        others < Collections.frequency(positions, -1)
            && IntStream.range(0, headed)
                .noneMatch(c -> stamp.test(c) && !positions.contains(c) && !aside.contains(c));
    BiPredicate<Integer, Integer> named =
        open.and((role, c) -> index.test(c) ? indexIsId : !headings.get(c).isEmpty());
    assign(positions, headed, named.and((role, c) -> role >= VALUE || !isAmount(headings.get(c))));
    assign(positions, headed, named);
    boolean stampLeft =
        IntStream.range(0, width).anyMatch(c -> stamp.test(c) && !positions.contains(c));
    Require.that(!stampLeft || !positions.contains(-1) || headed == 0, NO_VALUES, table.name());
    assign(positions, width, open);
    Require.that(
        !positions.contains(-1),
        stampLeft
            ? NO_VALUES
            : empty.isEmpty()
                ? "%s: the only column left for the values is an index. For events without a value use --method implicit"
                : "%s: too few of its columns have anything in them",
        table.name());
    return new EntryColumns(table, positions, empty);
  }

  /** Returns the columns of an index that has no name, or has one and never repeats. */
  private static Set<Integer> indexColumns(Table table) {
    List<String> header = table.header();
    long leading = header.stream().takeWhile(Headings::isIndex).count();
    boolean keyed =
        !header.isEmpty()
            && (table.indexWidth() == 1 || header.get(0).equalsIgnoreCase("index"))
            && Profiles.ofFirstRows(table).get(0).isDistinct();
    return IntStream.range(0, header.size())
        .filter(c -> c < leading || (c == 0 && keyed) || Headings.spellsIndex(header.get(c)))
        .boxed()
        .collect(Collectors.toSet());
  }

  /**
   * Adds a column of values to those of the ids, if one has a usual name. Otherwise the next column
   * will do if it holds numbers that are neither times nor ids, but under a header only if values
   * are expected: a discount that was taken for a count would drop every event where it is 0.
   */
  EntryColumns withAnyValues(Set<Integer> aside, boolean expected) {
    List<String> headings = table.headings();
    List<Integer> left =
        IntStream.range(0, table.width())
            .boxed()
            .filter(c -> !positions.contains(c) && !aside.contains(c) && !empty.contains(c))
            .toList();
    Optional<Integer> value =
        left.stream()
            .filter(c -> isAmount(headings.get(c)))
            .findFirst()
            .or(
                () ->
                    left.stream()
                        .filter(c -> c < table.ownWidth())
                        .filter(
                            c ->
                                table.header().isEmpty()
                                    || (expected && couldBeAmount(headings.get(c))))
                        .findFirst()
                        .filter(c -> Profiles.ofFirstRows(table).get(c).holdsAmounts()));
    return new EntryColumns(
        table, Stream.concat(positions.stream(), value.stream()).toList(), empty);
  }

  boolean uses(int column) {
    return positions.contains(column);
  }

  /**
   * Returns whether the values are called weights, and are as few as the kinds of event would be.
   */
  boolean holdsEventWeights() {
    return positions.size() > VALUE
        && stem(table.headings().get(positions.get(VALUE))).equals("weight")
        && Profiles.ofFirstRows(table, 1000).get(positions.get(VALUE)).distinct() <= MOST_KINDS;
  }

  private static boolean isAmount(String heading) {
    return isUsualName(heading, VALUE) || AMOUNTS.contains(stem(heading));
  }

  private static boolean couldBeAmount(String heading) {
    return !Headings.isIndex(heading)
        && !Headings.suggestsTimes(heading)
        && !Headings.isId(heading);
  }

  /** Returns whether this is a usual name for one of the three columns. */
  public static boolean isUsualName(String name) {
    return USUAL_NAMES.stream().anyMatch(names -> names.contains(stem(name)));
  }

  static boolean isUsualName(String name, int role) {
    return USUAL_NAMES.get(role).contains(stem(name));
  }

  /** Returns the test for a usual name, or one from the training data. */
  public static Predicate<String> knowing(List<String> trained) {
    return name -> isUsualName(name) || trained.stream().anyMatch(name::equalsIgnoreCase);
  }

  /**
   * Returns the fields {@code row}, {@code column} and, where wanted, {@code value} and {@code
   * weight}.
   */
  public List<Field> fields() {
    return IntStream.range(0, positions.size())
        .mapToObj(
            role ->
                new Field(
                    positions.get(role),
                    role < 2 ? Field.Kind.ID : role == 2 ? Field.Kind.NUMBER : Field.Kind.WEIGHT,
                    ROLES.get(role)))
        .toList();
  }

  /** Returns what the table calls each column or, without a header, its role. */
  public List<String> names() {
    return IntStream.range(0, positions.size())
        .mapToObj(role -> heading(positions.get(role)).orElse(ROLES.get(role)))
        .toList();
  }

  public String describe() {
    return Stream.concat(
            fields().stream().map(f -> f.name() + " = " + label(f.column())),
            empty.stream().map(c -> label(c) + " is empty and passed over"))
        .collect(Collectors.joining(", "));
  }

  private String label(int column) {
    return heading(column).filter(name -> !name.isEmpty()).orElse("field " + (column + 1));
  }

  private Optional<String> heading(int column) {
    return Optional.of(table.headings().get(column))
        .filter(name -> !table.header().isEmpty() || !name.isEmpty());
  }

  private static void assign(
      List<Integer> positions, int width, BiPredicate<Integer, Integer> fits) {
    for (int role = 0; role < positions.size(); role++) {
      for (int c = 0; c < width && positions.get(role) < 0; c++) {
        if (!positions.contains(c) && fits.test(role, c)) {
          positions.set(role, c);
        }
      }
    }
  }

  /** Reduces "User ID", "user_id" and "userId" to "user". */
  private static String stem(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]", "")
        .replaceFirst("(id|index)$", "");
  }
}
