package irls.spark.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A result that is written elsewhere and then renamed, so that it is never seen half written. */
public final class StagedResult implements AutoCloseable {
  private static final String STAGING = "staging";
  private static final String REPLACED = "replaced";

  /** What {@code report} may add to a result later. */
  private static final Set<String> REDRAWN = Set.of(Summary.FILE, "report.html", "charts");

  private final Folder staging;
  private final Consumer<ObjectNode> publisher;
  private final FolderLock lock;

  private StagedResult(Folder staging, Consumer<ObjectNode> publisher, FolderLock lock) {
    this.staging = staging;
    this.publisher = publisher;
    this.lock = lock;
  }

  /**
   * Stages a whole folder, and keeps other runs from it. Checks at once that it could be published.
   */
  public static StagedResult at(Folder target, String command, boolean overwrite) {
    FolderLock lock = FolderLock.of(target);
    String prefix = target.path().getName() + ".";
    Folder staging = fresh(target.parent(), prefix + STAGING);
    try {
      for (Folder earlier : leftBehind(target.parent(), prefix + REPLACED)) {
        if (target.exists()) {
          earlier.delete();
        } else {
          earlier.moveTo(target); // a run was killed between its two renames
        }
      }
      leftBehind(target.parent(), prefix + STAGING).forEach(Folder::delete);
      requireReplaceable(target, command, overwrite);
      staging.create();
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
    return new StagedResult(
        staging,
        summary -> {
          staging.names().forEach(summary.putArray("contents")::add);
          Summary.write(staging, summary);
          requireReplaceable(target, command, overwrite);
          swap(staging, target);
        },
        lock);
  }

  /** Stages the named parts of a folder whose other contents stay, and can make them again. */
  public static StagedResult within(Folder target, List<String> parts) {
    Folder staging = fresh(target, STAGING);
    return new StagedResult(
        staging,
        summary -> {
          leftBehind(target, STAGING).stream()
              .filter(other -> !other.path().equals(staging.path()))
              .forEach(Folder::delete);
          target.child(Summary.FILE).delete();
          parts.forEach(part -> target.child(part).delete());
          staging.names().forEach(part -> staging.child(part).moveTo(target.child(part)));
          Summary.write(target, summary);
        },
        FolderLock.of(target));
  }

  /** Replaces a folder that has no summary by one that is written beside it first. */
  public static void replace(Folder target, Consumer<Folder> write) {
    Folder staging = fresh(target.parent(), target.path().getName() + "." + STAGING);
    try (StagedResult result =
        new StagedResult(staging, none -> swap(staging, target), FolderLock.of(target))) {
      write.accept(staging);
      result.publish(null);
    }
  }

  private static void swap(Folder staging, Folder target) {
    Folder replaced = fresh(target.parent(), target.path().getName() + "." + REPLACED);
    if (target.exists()) {
      target.moveTo(replaced);
    }
    staging.moveTo(target);
    replaced.delete();
  }

  /** Returns the folder to write in. */
  public Folder folder() {
    return staging;
  }

  public void publish(ObjectNode summary) {
    lock.requireHeld();
    publisher.accept(summary);
  }

  /** Removes what was written, unless it was published. */
  @Override
  public void close() {
    try (lock) {
      staging.delete();
    }
  }

  private static void requireReplaceable(Folder target, String command, boolean overwrite) {
    if (!target.exists() || (target.isFolder() && target.names().isEmpty())) {
      return;
    }
    Require.that(
        Summary.marks(target),
        "%s exists and is not a result of ours; choose another --output",
        target);
    JsonNode summary = Summary.read(target);
    String earlier = summary.path("command").asText();
    Require.that(
        earlier.equals(command),
        "%s holds a result of '%s'; choose another --output",
        target,
        earlier);
    Require.that(overwrite, "%s already holds a result; pass --overwrite to replace it", target);
    Set<String> ours = new HashSet<>(REDRAWN);
    summary.path("contents").forEach(name -> ours.add(name.asText()));
    for (String name : target.names()) {
      Require.that(
          ours.contains(name) || name.startsWith("."),
          "%s also holds '%s', which is not part of the result; move it away, or choose another --output",
          target,
          name);
    }
  }

  private static Folder fresh(Folder parent, String purpose) {
    return parent.child(purpose + "-" + UUID.randomUUID());
  }

  private static List<Folder> leftBehind(Folder parent, String purpose) {
    Pattern ours = Pattern.compile(Pattern.quote(purpose) + "-\\p{XDigit}{8}-[-\\p{XDigit}]{27}");
    return parent.names().stream().filter(ours.asMatchPredicate()).map(parent::child).toList();
  }
}
