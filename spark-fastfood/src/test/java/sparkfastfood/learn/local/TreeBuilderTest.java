package sparkfastfood.learn.local;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.model.Partitioning;
import sparkfastfood.numeric.InputRow;

class TreeBuilderTest {
  static List<InputRow> skewedRows(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> InputRow.dense(random.doubles(5).map(u -> -Math.log(u)).toArray()))
        .limit(count)
        .toList();
  }

  /** Each of at most six splits on the way to a leaf rounds by less than one row. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 37})
  void leavesHoldEquallyManyRows(int leaves) {
    List<InputRow> rows = skewedRows(100 * leaves, 1);
    Partitioning tree = TreeBuilder.draw(rows, leaves, 2);
    int[] counts = new int[tree.leaves()];
    rows.forEach(row -> counts[tree.leafOf(row)]++);
    assertEquals(leaves, counts.length);
    IntStream.of(counts).forEach(count -> assertEquals(100, count, 2));
  }

  @Test
  void copiesOfOneRowShareALeaf() {
    List<InputRow> rows = Collections.nCopies(50, InputRow.dense(new double[] {1, 2}));
    assertEquals(1, TreeBuilder.draw(rows, 8, 1).leaves());
  }
}
