package irls.spark.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * This machine's files. They get no hidden checksums, which an edit would break. Their permissions
 * follow the process's umask, where Hadoop would start a {@code chmod} for each.
 */
public final class LocalFiles extends RawLocalFileSystem {
  LocalFiles(Configuration hadoop) throws IOException {
    initialize(getUri(), hadoop);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  /** Where a rename is impossible, Hadoop would copy and delete, which a kill can cut short. */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    Files.move(pathToFile(from).toPath(), pathToFile(to).toPath(), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }

  /**
   * Hadoop reports a full disk by an error that names no file, and Spark and Parquet pass it on.
   * Returns such a failure as an exception that names its file, or else the place being written.
   */
  public static Optional<UncheckedIOException> diskFailure(String place, Throwable failure) {
    if (!isDiskFailure(failure)) {
      return Optional.empty();
    }
    String message = place + ": " + ExceptionUtils.getRootCause(failure).getMessage();
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, UncheckedIOException.class))
        .or(() -> Optional.of(new UncheckedIOException(message, new IOException(failure))));
  }

  public static boolean isDiskFailure(Throwable failure) {
    return ExceptionUtils.indexOfType(failure, FSError.class) >= 0;
  }

  /** Returns whether a folder's parent can be listed and written, and is on the same volume. */
  public static boolean hasUsableParent(Path folder) throws IOException {
    File own = new File(Locations.name(folder));
    File parent = own.getParentFile();
    return parent != null
        && parent.canRead()
        && parent.canWrite()
        && Files.getAttribute(own.toPath(), "unix:dev")
            .equals(Files.getAttribute(parent.toPath(), "unix:dev"));
  }
}
