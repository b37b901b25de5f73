package irls.core.completion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Triples;
import irls.core.linalg.Draws;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;

class EntriesTest {

  @Property(seed = "1")
  void blocksHoldTheMeanOfEachPositionOnce(
      @ForAll @IntRange(min = 1, max = 80) int size,
      @ForAll @IntRange(min = 1, max = 9) int blocks,
      @ForAll long seed) {
    Draws draws = Draws.of(seed, 0);
    int[] row = draws.uniform().ints(size, 0, 7).toArray();
    int[] column = draws.uniform().ints(size, 0, 5).toArray();
    double[] value = draws.uniform().ints(size, 0, 9).asDoubleStream().toArray();
    Map<Integer, Double> expected =
        IntStream.range(0, size)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    e -> 10 * row[e] + column[e], Collectors.averagingDouble(e -> value[e])));
    double[] means = expected.values().stream().mapToDouble(Double::doubleValue).toArray();

    BlockMatrix matrix = Entries.of(7, 5, row, column, value).inBlocks(blocks);

    assertThat(contents(matrix)).isEqualTo(expected);
    assertThat(contents(matrix.transpose().transpose())).isEqualTo(expected);
    assertThat(matrix.duplicates().count()).isEqualTo(size - expected.size());
    assertThat(matrix.values().mean()).isCloseTo(StatUtils.mean(means), within(1e-12));
    assertThat(matrix.values().deviation())
        .isCloseTo(Math.sqrt(StatUtils.populationVariance(means)), within(1e-12));
  }

  @Example
  void badEntriesAreNamed() {
    int[] zero = {0};
    assertThatThrownBy(() -> Entries.of(2, 2, zero, new int[] {2}, new double[] {1}))
        .hasMessage("entry 0 at (0, 2) is outside 2 x 2");
    assertThatThrownBy(() -> Entries.of(2, 2, zero, zero, new double[] {Double.NaN}))
        .hasMessageStartingWith("value[0] is NaN");
    assertThatThrownBy(() -> Entries.of(2, 2, zero, zero, new double[2]))
        .hasMessageContaining("2 values");
  }

  private static Map<Integer, Double> contents(BlockMatrix matrix) {
    Map<Integer, Double> contents = new TreeMap<>();
    List<Triples> blocks = matrix.blocks().map(EntryBlock::triples).collect();
    for (Triples block : blocks) {
      for (int e = 0; e < block.size(); e++) {
        assertThat(contents.put(10 * block.rows()[e] + block.columns()[e], block.values()[e]))
            .isNull();
      }
    }
    return contents;
  }
}
