package irls.spark;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Lists what a program can rely on, a line for each type, member and option. {@link #main} prints
 * the lines that {@link ReleasedApiTest} keeps.
 */
public final class ApiListing {
  private static final Pattern PUBLIC =
      Pattern.compile(
          "irls\\.spark\\.ml\\.[\\w$]+|irls\\.core\\.(?!linalg|imputation)\\w+\\.(?!Block|EarlierFit)[\\w$]+|irls\\.core\\.linalg\\.(Matrix|LinearMap|Backend|Svd|Draws)(\\$.*)?");
  private static final Pattern OUR_TYPE = Pattern.compile("irls\\.[\\w.$]+");

  private ApiListing() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    all().forEach(System.out::println);
  }

  /**
   * Returns the lines of the public types, of the types in their signatures, and of the commands.
   */
  static SortedSet<String> all() throws ReflectiveOperationException {
    List<String> types =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("irls").stream()
                .map(type -> type.getName())
                .filter(PUBLIC.asMatchPredicate())
                .collect(Collectors.toCollection(ArrayList::new));
    SortedSet<String> lines = new TreeSet<>(options());
    for (int t = 0; t < types.size(); t++) {
      for (String line :
          linesOf(Class.forName(types.get(t), false, ApiListing.class.getClassLoader()))) {
        lines.add(line);
        OUR_TYPE
            .matcher(line)
            .results()
            .map(found -> found.group().replaceAll("\\.+$", ""))
            .filter(name -> !types.contains(name))
            .forEach(types::add);
      }
    }
    return lines;
  }

  static List<String> linesOf(Class<?> type) {
    if (!isVisible(type)) {
      return List.of();
    }
    List<String> facts =
        new ArrayList<>(
            List.of(
                (type.isInterface() ? "is interface" : "is class")
                    + parameters(type.getTypeParameters())));
    boolean extendable =
        type.isInterface()
            ? !type.isSealed()
            : !Modifier.isFinal(type.getModifiers())
                && Stream.of(type.getDeclaredConstructors()).anyMatch(ApiListing::isVisible);
    if (extendable) {
      facts.add("is extendable");
    }
    Stream.concat(
            ClassUtils.getAllSuperclasses(type).stream(),
            ClassUtils.getAllInterfaces(type).stream())
        .filter(
            parent ->
                parent != Object.class
                    && isVisible(parent)
                    && parent
                        .getName()
                        .matches(
                            "irls.*|java.io.*|java.lang.(Enum|.*Exception)|org.apache.spark.ml.*"))
        .forEach(parent -> facts.add("is a " + parent.getName()));
    Stream.of(type.getDeclaredConstructors())
        .filter(ApiListing::isVisible)
        .forEach(made -> facts.add(access(made) + "new" + signature(made)));
    for (Field field : type.getFields()) {
      if (isOurs(field)) {
        facts.add(access(field) + field.getGenericType().getTypeName() + " " + field.getName());
      }
    }
    Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
        .filter(
            method ->
                isVisible(method)
                    && isOurs(method)
                    && !method.isSynthetic()
                    && !method.getName().equals("solveBlocks"))
        .filter(method -> extendable || Modifier.isPublic(method.getModifiers()))
        .forEach(
            method -> {
              facts.add(
                  access(method)
                      + parameters(method.getTypeParameters())
                      + method.getGenericReturnType().getTypeName()
                      + " "
                      + method.getName()
                      + signature(method));
              if (extendable && Modifier.isAbstract(method.getModifiers())) {
                facts.add("requires " + method.getName() + signature(method));
              }
            });
    return facts.stream().map(fact -> type.getName() + " " + fact).toList();
  }

  private static List<String> options() throws ReflectiveOperationException {
    Class<?> main = Class.forName("irls.spark.cli.Main");
    Constructor<?> constructor = main.getDeclaredConstructor(boolean.class);
    Method commandLine = main.getDeclaredMethod("commandLine", main, String[].class);
    constructor.setAccessible(true);
    commandLine.setAccessible(true);
    List<String> lines = new ArrayList<>();
    ((CommandLine) commandLine.invoke(null, constructor.newInstance(false), new String[0]))
        .getSubcommands()
        .forEach(
            (name, command) -> {
              CommandSpec spec = command.getCommandSpec();
              spec.options()
                  .forEach(
                      option ->
                          Stream.of(option.names())
                              .forEach(
                                  flag ->
                                      lines.add(
                                          "command:"
                                              + name
                                              + " takes "
                                              + flag
                                              + " with "
                                              + option.arity()
                                              + " values")));
              spec.positionalParameters()
                  .forEach(
                      parameter ->
                          lines.add("command:" + name + " takes argument " + parameter.index()));
              spec.options().stream()
                  .filter(option -> option.required())
                  .forEach(
                      option -> lines.add("command:" + name + " requires " + option.longestName()));
            });
    return lines;
  }

  private static String signature(Executable member) {
    String thrown =
        Stream.of(member.getExceptionTypes())
            .map(type -> " throws " + type.getName())
            .collect(Collectors.joining());
    return Stream.of(member.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", ", "(", member.isVarArgs() ? " varargs)" : ")"))
        + thrown;
  }

  private static String parameters(Type[] variables) {
    return variables.length == 0 ? "" : Arrays.toString(variables);
  }

  private static String access(Member member) {
    return Modifier.toString(
            member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC))
        + " ";
  }

  private static boolean isOurs(Member member) {
    return member.getDeclaringClass().getName().startsWith("irls.");
  }

  private static boolean isVisible(Member member) {
    return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }
}
