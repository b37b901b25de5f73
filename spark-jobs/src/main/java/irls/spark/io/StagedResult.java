package irls.spark.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.BadInputException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/** A result that is written elsewhere and then renamed, so that it is never seen half written. */
public final class StagedResult implements AutoCloseable {

  private final Folder staging;
  private final Consumer<ObjectNode> publisher;

  private StagedResult(Folder staging, Consumer<ObjectNode> publisher) {
    this.staging = staging;
    this.publisher = publisher;
  }

  /** Stages a whole folder. Checks, before any work is done, that it could be published. */
  public static StagedResult at(Folder target, String command, boolean overwrite) {
    requireReplaceable(target, command, overwrite);
    Folder staging = beside(target, "staging");
    try {
      staging.create();
    } catch (UncheckedIOException e) {
      throw new BadInputException(target + ": cannot write in " + target.parent(), e);
    }
    return new StagedResult(
        staging,
        summary -> {
          Summary.write(staging, summary);
          requireReplaceable(target, command, overwrite);
          Folder replaced = beside(target, "replaced");
          if (target.exists()) {
            target.moveTo(replaced);
          }
          staging.moveTo(target);
          replaced.delete();
        });
  }

  /** Stages the named parts of a folder whose other contents stay, and can make them again. */
  public static StagedResult within(Folder target, List<String> parts) {
    Folder staging = target.child("staging-" + UUID.randomUUID());
    return new StagedResult(
        staging,
        summary -> {
          target.child(Summary.FILE).delete();
          parts.forEach(part -> target.child(part).delete());
          staging.names().forEach(part -> staging.child(part).moveTo(target.child(part)));
          Summary.write(target, summary);
        });
  }

  /** Returns the folder to write in. */
  public Folder folder() {
    return staging;
  }

  public void publish(ObjectNode summary) {
    publisher.accept(summary);
  }

  /** Removes what was written, unless it was published. */
  @Override
  public void close() {
    staging.delete();
  }

  private static void requireReplaceable(Folder target, String command, boolean overwrite) {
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

  private static Folder beside(Folder target, String purpose) {
    return target.parent().child(target.path().getName() + "." + purpose + "-" + UUID.randomUUID());
  }
}
