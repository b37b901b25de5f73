package irls.spark.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.BadInputException;
import java.io.UncheckedIOException;
import java.util.UUID;

/**
 * A result that is written beside its folder and then renamed, so that it appears whole or not at
 * all.
 */
public final class StagedResult implements AutoCloseable {
  private final Folder target;
  private final String command;
  private final boolean overwrite;
  private final String id = UUID.randomUUID().toString();
  private final Folder staging;

  private StagedResult(Folder target, String command, boolean overwrite) {
    this.target = target;
    this.command = command;
    this.overwrite = overwrite;
    this.staging = beside("staging");
  }

  /** Checks, before any work is done, that the result could be published. */
  public static StagedResult at(Folder target, String command, boolean overwrite) {
    StagedResult result = new StagedResult(target, command, overwrite);
    result.requireReplaceable();
    try {
      result.staging.create();
    } catch (UncheckedIOException e) {
      throw new BadInputException(target + ": cannot write in " + target.parent(), e);
    }
    return result;
  }

  /** Returns the folder to write in. */
  public Folder folder() {
    return staging;
  }

  public void publish(ObjectNode summary) {
    Summary.write(staging, summary);
    requireReplaceable();
    Folder replaced = beside("replaced");
    if (target.exists()) {
      target.moveTo(replaced);
    }
    staging.moveTo(target);
    replaced.delete();
  }

  /** Removes what was written, unless it was published. */
  @Override
  public void close() {
    staging.delete();
  }

  private void requireReplaceable() {
    if (!target.exists() || (target.isFolder() && target.names().isEmpty())) {
      return;
    }
    if (!Summary.marks(target)) {
      throw new BadInputException(
          target + " exists and is not a result of ours; choose another --output");
    }
    String earlier = Summary.read(target).path("command").asText();
    if (!earlier.equals(command)) {
      throw new BadInputException(
          target + " holds a result of '" + earlier + "'; choose another --output");
    }
    if (!overwrite) {
      throw new BadInputException(
          target + " already holds a result; pass --overwrite to replace it");
    }
  }

  private Folder beside(String purpose) {
    return target.parent().child(target.path().getName() + "." + purpose + "-" + id);
  }
}
