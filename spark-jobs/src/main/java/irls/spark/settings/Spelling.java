package irls.spark.settings;

/** How a caller's user writes a setting, for messages: {@code --rank} on the command line. */
@FunctionalInterface
public interface Spelling {
  String of(String setting);
}
