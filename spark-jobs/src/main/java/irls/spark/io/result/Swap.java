package irls.spark.io.result;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts a staged folder in the place of a target, on a file system whose renames may be copies.
 * After a kill at any point one whole folder survives, and {@link #recover} can finish the work.
 *
 * <pre>
 *   step                        whole meanwhile
 *   create the flag "ready"     target, staging
 *   move target to replaced     staging
 *   create the flag "cleared"   staging, replaced
 *   move staging to target      replaced
 *   delete flags and replaced   target
 * </pre>
 *
 * @param mark the file or folder whose presence tells a reader that the rest is there
 */
record Swap(Folder target, String mark, String id) {
  /** The name under which the mark travels, so that half a folder is never taken for a whole. */
  private static final String MARK_IN_TRANSIT = "_mark";

  static Swap fresh(Folder target, String mark) {
    return new Swap(target, mark, UUID.randomUUID().toString());
  }

  /** Returns the swaps of which killed runs have left something. */
  static List<Swap> leftBehind(Folder target, String mark) {
    Pattern ours =
        Pattern.compile(
            "\\.?"
                + Pattern.quote(target.path().getName())
                + "\\.(?:staging|replaced|ready|cleared)-(\\p{XDigit}{8}-[-\\p{XDigit}]{27})");
    return target.parent().names().stream()
        .map(ours::matcher)
        .filter(Matcher::matches)
        .map(name -> name.group(1))
        .distinct()
        .map(id -> new Swap(target, mark, id))
        .toList();
  }

  Folder staging() {
    return beside("", "staging");
  }

  void run() {
    ready().createFile();
    finish();
    tidy();
  }

  /** Finishes a swap that had begun to move anything, and removes what is left of it. */
  void recover() {
    boolean untouched = !cleared().exists() && isMarked(target);
    if (ready().exists() && !untouched) {
      finish();
    } else if (!target.exists() && isMarked(replaced())) {
      move(replaced(), target); // left by a release that had no flags
    }
    tidy();
  }

  /** Removes the staged folder, unless it is needed to finish the swap. */
  void abandon() {
    if (!ready().exists()) {
      delete(staging());
    }
  }

  /** Returns whether this swap was bringing the target's first contents. */
  boolean wasFirst() {
    return cleared().exists()
        ? !replaced().exists()
        : ready().exists() && !target.exists() && !replaced().exists();
  }

  /** Returns the folder that is whole while the target is not. */
  Optional<Folder> standIn() {
    return Optional.of(cleared().exists() ? replaced() : staging())
        .filter(folder -> ready().exists() && isMarked(folder));
  }

  private void finish() {
    if (!cleared().exists()) {
      move(target, replaced());
      cleared().createFile();
    }
    move(staging(), target);
  }

  private void tidy() {
    ready().delete();
    cleared().delete();
    delete(staging());
    if (isMarked(target) || !isMarked(replaced())) {
      delete(replaced());
    }
  }

  private void move(Folder from, Folder to) {
    from.child(mark).mergeInto(from.child(MARK_IN_TRANSIT));
    from.mergeInto(to);
    to.child(MARK_IN_TRANSIT).mergeInto(to.child(mark));
  }

  private void delete(Folder folder) {
    folder.child(mark).delete();
    folder.delete();
  }

  private boolean isMarked(Folder folder) {
    return isWhole(folder, mark);
  }

  static boolean isWhole(Folder folder, String mark) {
    List<String> names = folder.names();
    return names.contains(mark) && !names.contains(MARK_IN_TRANSIT);
  }

  private Folder replaced() {
    return beside("", "replaced");
  }

  private Folder ready() {
    return beside(".", "ready");
  }

  private Folder cleared() {
    return beside(".", "cleared");
  }

  private Folder beside(String prefix, String purpose) {
    return target.parent().child(prefix + target.path().getName() + "." + purpose + "-" + id);
  }
}
