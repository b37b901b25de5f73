package irls.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * A program written against a release keeps working. {@code docs/architecture.md} says what is
 * public.
 */
class ReleasedApiTest {
  private static List<String> released() throws IOException {
    return Files.readAllLines(
        Fixtures.ROOT.resolve("spark-jobs/src/test/resources/released-api.txt"));
  }

  /**
   * A line "requires" is a duty of the caller: it may go, but a released type or command gains
   * none.
   */
  private static List<String> breaks(List<String> released, Set<String> now) {
    Set<String> owners = released.stream().map(ReleasedApiTest::owner).collect(Collectors.toSet());
    Stream<String> lost = released.stream().filter(line -> !isDuty(line) && !now.contains(line));
    Stream<String> demanded =
        now.stream()
            .filter(
                line -> isDuty(line) && owners.contains(owner(line)) && !released.contains(line));
    return Stream.concat(lost.map(line -> "gone: " + line), demanded.map(line -> "new: " + line))
        .toList();
  }

  private static String owner(String line) {
    return line.substring(0, line.indexOf(' '));
  }

  private static boolean isDuty(String line) {
    return line.startsWith(owner(line) + " requires ");
  }

  @Test
  void nothingThatWasReleasedIsBroken() throws Exception {
    assertThat(breaks(released(), ApiListing.all())).isEmpty();
  }

  @Test
  void aLostMethodAndANewDutyAreBreaks() throws IOException {
    Set<String> now = new TreeSet<>(released());
    now.removeIf(line -> line.contains("HmIrls withP(double)"));
    now.add("irls.core.solve.Listener requires more()");

    assertThat(breaks(released(), now))
        .containsExactly(
            "gone: irls.core.completion.HmIrls public irls.core.completion.HmIrls withP(double)",
            "new: irls.core.solve.Listener requires more()");
  }
}
