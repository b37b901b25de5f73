package irls.spark.io.result;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Replaces the contents of a target by those of a staged folder, on a file system whose renames may
 * be copies. After a kill at any point one whole folder survives, and {@link #recover} can finish
 * the work.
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
record Swap(Folder target, String mark, Workspace place, String id) {
  /** The name under which the mark travels, so that half a folder is never taken for a whole. */
  private static final String MARK_IN_TRANSIT = "_mark";

  static Swap fresh(Folder target, String mark) {
    return new Swap(target, mark, Workspace.of(target), UUID.randomUUID().toString());
  }

  /** Returns the swaps of which killed runs have left something. */
  static List<Swap> leftBehind(Folder target, String mark) {
    return Workspace.all(target).stream()
        .flatMap(place -> idsIn(place).map(id -> new Swap(target, mark, place, id)))
        .toList();
  }

  private static Stream<String> idsIn(Workspace place) {
    Pattern ours =
        Pattern.compile(
            "\\.?"
                + Pattern.quote(place.prefix())
                + "(?:staging|replaced|ready|cleared)-(\\p{XDigit}{8}-[-\\p{XDigit}]{27})");
    return place.home().names().stream()
        .map(ours::matcher)
        .filter(Matcher::matches)
        .map(name -> name.group(1))
        .distinct();
  }

  Folder staging() {
    return place.folder("staging-" + id);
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
        : ready().exists() && Contents.of(target).isEmpty() && !replaced().exists();
  }

  /** Returns the folder that is whole while the target is not. */
  Optional<Folder> standIn() {
    return Optional.of(cleared().exists() ? replaced() : staging())
        .filter(folder -> ready().exists() && isMarked(folder));
  }

  private void finish() {
    if (!cleared().exists()) {
      clear();
      cleared().createFile();
    }
    move(staging(), target);
  }

  /** Moves the target's contents away, and leaves the folder itself. */
  private void clear() {
    target.child(mark).mergeInto(target.child(MARK_IN_TRANSIT));
    List<String> contents = Contents.of(target);
    if (!contents.isEmpty()) {
      replaced().create();
    }
    contents.forEach(name -> target.child(name).mergeInto(replaced().child(name)));
    replaced().child(MARK_IN_TRANSIT).mergeInto(replaced().child(mark));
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
    return place.folder("replaced-" + id);
  }

  private Folder ready() {
    return place.flag("ready-" + id);
  }

  private Folder cleared() {
    return place.flag("cleared-" + id);
  }
}
