package irls.spark.study;

import irls.core.solve.BadInputException;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * Text that is copied from a web page may have characters that look like a space, or like nothing.
 * To YAML they are letters, so it complains of something else, often in another line.
 */
final class OddSpaces {
  private static final String VISIBLE = "[\\p{Zs}&&[^ ]]";
  private static final String INVISIBLE = "\\p{Cf}";

  /** Finds one that is neither in a comment nor between the words of a name or a label. */
  private static final Pattern MISPLACED =
      Pattern.compile(
          "(?m)^(?![ -]*(?:name|label): )[^#\\n]*?(%s|%s)".formatted(VISIBLE, INVISIBLE));

  private OddSpaces() {}

  /** Parses a text. Where it fails because of such a character, the error names that character. */
  static <T> T blaming(String file, String yaml, Function<String, T> parser) {
    try {
      return parser.apply(yaml);
    } catch (BadInputException failure) {
      Matcher odd = MISPLACED.matcher(yaml);
      if (!odd.find() || failsAlike(failure, yaml, parser)) {
        throw failure;
      }
      int character = yaml.codePointAt(odd.start(1));
      throw Node.error(
          file,
          1 + StringUtils.countMatches(yaml.substring(0, odd.start()), '\n'),
          "character %d is U+%04X (%s), which YAML does not take for a space; delete it, or type a plain space"
              .formatted(
                  1 + odd.start(1) - odd.start(),
                  character,
                  Character.getName(character).toLowerCase(Locale.ROOT)));
    }
  }

  private static boolean failsAlike(
      BadInputException failure, String yaml, Function<String, ?> parser) {
    try {
      Object unused = parser.apply(yaml.replaceAll(VISIBLE, " ").replaceAll(INVISIBLE, ""));
      return false;
    } catch (BadInputException other) {
      return other.getMessage().equals(failure.getMessage());
    }
  }
}
