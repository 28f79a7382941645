package sparkfastfood.learn.local;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Counts a leaf's classes, to choose the outputs that it gets weights for. */
final class LeafOutputs {
  private final long[] counts;

  LeafOutputs(int outputs) {
    this.counts = new long[outputs];
  }

  LeafOutputs add(List<LeafRow> rows) {
    rows.forEach(row -> counts[row.output(0)]++);
    return this;
  }

  /** All of a few outputs. Of many, the commonest of the classes that occur, in ascending order. */
  int[] kept(int most) {
    IntStream all = IntStream.range(0, counts.length);
    return counts.length <= LeafRow.FEW_OUTPUTS
        ? all.toArray()
        : all.filter(k -> counts[k] > 0)
            .boxed()
            .sorted(Comparator.comparingLong(k -> -counts[k]))
            .limit(most)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
  }
}
