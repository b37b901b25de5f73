package irls.spark.io;

import irls.core.solve.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * One file of an input.
 *
 * @param name what messages call it
 */
public record InputFile(Path path, String name, long size, boolean compressed)
    implements Serializable {
  static final int BUFFER = 1 << 16;

  /** Returns the files that a file name, a folder or a glob stands for, sorted by name. */
  public static List<InputFile> list(String input, Configuration hadoop) {
    try {
      Path path = Locations.path(input);
      FileSystem system = Locations.fileSystem(path, hadoop);
      if (system.exists(path) && system.getFileStatus(path).isFile()) {
        return List.of(of(system.getFileStatus(path), input, hadoop));
      }
      FileStatus[] roots = system.exists(path) ? system.listStatus(path) : system.globStatus(path);
      if (roots == null) {
        throw new BadInputException(input + ": no such file or folder");
      }
      List<InputFile> files = new ArrayList<>();
      collect(system, roots, hadoop, files);
      if (files.isEmpty()) {
        throw new BadInputException(input + ": no files to read");
      }
      return files;
    } catch (IOException e) {
      throw ReadFailures.of(input, e);
    }
  }

  /** Returns the one file that {@code input} names. */
  public static InputFile single(String input, Configuration hadoop) {
    List<InputFile> files = list(input, hadoop);
    if (files.size() > 1) {
      throw new BadInputException(input + ": expected one file, but found " + files.size());
    }
    return files.get(0);
  }

  private static void collect(
      FileSystem system, FileStatus[] found, Configuration hadoop, List<InputFile> files)
      throws IOException {
    Arrays.sort(found, Comparator.comparing(FileStatus::getPath));
    for (FileStatus status : found) {
      String name = status.getPath().getName();
      if (name.startsWith("_") || name.startsWith(".")) {
        continue; // Hadoop's markers and checksums
      }
      if (status.isDirectory()) {
        collect(system, system.listStatus(status.getPath()), hadoop, files);
      } else {
        files.add(of(status, Locations.name(status.getPath()), hadoop));
      }
    }
  }

  private static InputFile of(FileStatus status, String name, Configuration hadoop)
      throws IOException {
    Path path = status.getPath();
    try (InputStream in =
        new BufferedInputStream(Locations.fileSystem(path, hadoop).open(path), 512)) {
      boolean compressed = Compression.isUsed(in, path, hadoop);
      Compression.requireOneFile(in, name);
      return new InputFile(path, name, status.getLen(), compressed);
    }
  }

  /** Opens the contents, decompressed. */
  public InputStream open(Configuration hadoop) throws IOException {
    return compressed
        ? Compression.unpack(openRaw(hadoop), this, hadoop)
        : new BufferedInputStream(openRaw(hadoop), BUFFER);
  }

  public FSDataInputStream openRaw(Configuration hadoop) throws IOException {
    return Locations.fileSystem(path, hadoop).open(path);
  }

  /** Returns the first {@code limit} bytes of the contents, or all of them. */
  public byte[] head(int limit, Configuration hadoop) {
    try (InputStream in = open(hadoop)) {
      return in.readNBytes(limit);
    } catch (IOException e) {
      throw ReadFailures.of(name, e);
    }
  }
}
