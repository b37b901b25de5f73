package irls.spark.io.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import irls.spark.io.ReadFailures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;

/** A result that is written elsewhere and then moved, so that it is never seen half written. */
public final class StagedResult implements AutoCloseable {
  private static final String STAGING = "staging-";
  private static final int READ_ATTEMPTS = 3;

  /** What {@code report} may add to a result later. */
  private static final Set<String> REDRAWN = Set.of(Summary.FILE, "report.html", "charts");

  private final Folder staging;
  private final Consumer<ObjectNode> publisher;
  private final Runnable abandon;
  private final FolderLock lock;

  private StagedResult(
      Folder staging, Consumer<ObjectNode> publisher, Runnable abandon, FolderLock lock) {
    this.staging = staging;
    this.publisher = publisher;
    this.abandon = abandon;
    this.lock = lock;
  }

  /**
   * Stages a whole folder, and keeps other runs from it. Checks at once that it could be published.
   */
  public static StagedResult at(Folder target, String command, boolean overwrite) {
    FolderLock lock = FolderLock.of(target);
    try {
      List<Swap> killed = Swap.leftBehind(target, Summary.FILE);
      // A run that was killed while it published a first result is simply run again.
      boolean replace = overwrite || killed.stream().anyMatch(Swap::wasFirst);
      killed.forEach(Swap::recover);
      requireReplaceable(target, command, replace);
      Swap swap = Swap.fresh(target, Summary.FILE);
      swap.staging().create();
      return new StagedResult(
          swap.staging(),
          summary -> {
            swap.staging().names().forEach(summary.putArray("contents")::add);
            Summary.write(swap.staging(), summary);
            requireReplaceable(target, command, replace);
            swap.run();
          },
          swap::abandon,
          lock);
    } catch (RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  /** Stages the named parts of a folder whose other contents stay, and can make them again. */
  public static StagedResult within(Folder target, List<String> parts) {
    Contents.requireOwn(target, parts);
    Folder staging = target.child(STAGING + UUID.randomUUID());
    return new StagedResult(
        staging,
        summary -> {
          target.names().stream()
              .filter(
                  name ->
                      name.matches(STAGING + "[-\\p{XDigit}]{36}")
                          && !name.equals(staging.path().getName()))
              .forEach(name -> target.child(name).delete());
          Contents.requireOwn(target, parts);
          target.deletePartials();
          target.child(Summary.FILE).delete();
          parts.forEach(part -> target.child(part).delete());
          staging.names().forEach(part -> staging.child(part).moveTo(target.child(part)));
          Summary.write(target, summary);
        },
        staging::delete,
        FolderLock.of(target));
  }

  /**
   * Writes a folder that has another mark than a summary, in the same safe way.
   *
   * @param mayReplace checks what is in the way, once what a killed run left has been put right. It
   *     is told whether this run repeats a first one that was killed, and may thus overwrite.
   */
  public static void replace(
      Folder target, String mark, Consumer<Boolean> mayReplace, Consumer<Folder> write) {
    try (FolderLock lock = FolderLock.of(target)) {
      List<Swap> killed = Swap.leftBehind(target, mark);
      boolean rerun = killed.stream().anyMatch(Swap::wasFirst);
      killed.forEach(Swap::recover);
      Runnable check =
          () -> {
            if (target.exists()) {
              mayReplace.accept(rerun);
            }
          };
      check.run();
      Swap swap = Swap.fresh(target, mark);
      try {
        write.accept(swap.staging());
        lock.requireHeld();
        check.run();
        swap.run();
      } finally {
        swap.abandon();
      }
    }
  }

  /**
   * Returns where a whole folder with one of the marks is: the target, or beside it if a run was
   * killed while replacing it.
   */
  static Folder readable(Folder target, List<String> marks) {
    if (marks.stream().anyMatch(mark -> Swap.isWhole(target, mark))) {
      return target;
    }
    return marks.stream()
        .flatMap(mark -> Swap.leftBehind(target, mark).stream())
        .flatMap(swap -> swap.standIn().stream())
        .findFirst()
        .orElse(target);
  }

  /**
   * Reads a result that another process may be replacing, and begins again if it was. The mark is
   * the first to leave and the last to arrive, so between two sights of one mark the folder is
   * whole.
   */
  public static <T> T read(Folder target, List<String> marks, Function<Folder, T> reader) {
    for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
      Folder whole = readable(target, marks);
      Optional<List<String>> before = sight(whole, marks);
      try {
        T read = reader.apply(whole);
        if (before.equals(sight(whole, marks))) {
          return read;
        }
      } catch (RuntimeException e) {
        if (before.equals(sight(whole, marks))
            && readable(target, marks).path().equals(whole.path())) {
          throw e;
        }
      }
    }
    throw ReadFailures.replaced(target.toString(), new IOException());
  }

  /** Returns what tells one run's mark from another's: a summary's text, or the names of parts. */
  private static Optional<List<String>> sight(Folder folder, List<String> marks) {
    try {
      return marks.stream()
          .filter(mark -> Swap.isWhole(folder, mark))
          .findFirst()
          .map(
              mark ->
                  folder.child(mark).isFolder()
                      ? folder.child(mark).names()
                      : List.of(folder.readText(mark)));
    } catch (UncheckedIOException movedMeanwhile) {
      return Optional.empty();
    }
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
      abandon.run();
    }
  }

  private static void requireReplaceable(Folder target, String command, boolean overwrite) {
    if (!target.exists() || (target.isFolder() && Contents.of(target).isEmpty())) {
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
    Contents.requireNone(target, Contents.foreign(target, ours));
  }
}
