package irls.spark.io.result;

import irls.core.solve.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The sole right to write a result folder, held through a file. A killed run loses it. */
public interface FolderLock extends AutoCloseable {
  /**
   * Takes the lock in the target's {@link Workspace}. A run that began before the target existed
   * holds the one beside it, so that must be free too.
   */
  static FolderLock of(Folder target) {
    Folder beside = Workspace.beside(target).flag("lock");
    Folder inside = Workspace.inside(target).flag("lock");
    if (Workspace.isCutOffFromParent(target) || (target.isFolder() && !beside.exists())) {
      return take(inside, target);
    }
    FolderLock outer = take(beside, target);
    if (!target.isFolder()) {
      return outer;
    }
    // Now that the target exists, later runs ask for the inner lock in any case.
    try (outer) {
      return take(inside, target);
    }
  }

  private static FolderLock take(Folder file, Folder target) {
    Optional<FolderLock> lock;
    try {
      file.parent().create();
      lock = file.isLocal() ? SystemLock.take(file) : Lease.take(file);
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          "%s: cannot write in %s (%s)"
              .formatted(target, file.parent(), ExceptionUtils.getRootCause(e).getMessage()),
          e);
    }
    return lock.orElseThrow(
        () ->
            new BadInputException(
                target
                    + " is being written by another run; wait for it, or choose another --output"));
  }

  /** Throws if another run has taken over. */
  default void requireHeld() {}

  @Override
  void close();
}
