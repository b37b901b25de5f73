package irls.spark.io.result;

import irls.core.solve.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/**
 * The sole right to write a result folder, held through a file beside it. A killed run loses it.
 */
public interface FolderLock extends AutoCloseable {
  static FolderLock of(Folder target) {
    Folder file = target.parent().child("." + target.path().getName() + ".lock");
    Optional<FolderLock> lock;
    try {
      target.parent().create();
      lock =
          "file".equals(file.path().toUri().getScheme()) ? SystemLock.take(file) : Lease.take(file);
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(target + ": cannot write in " + target.parent(), e);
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
