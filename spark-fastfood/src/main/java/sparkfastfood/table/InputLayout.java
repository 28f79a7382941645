package sparkfastfood.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.numeric.SavedAs;

/**
 * Says which column each feature of a vector comes from. Features come in parts, such as the pieces
 * of one number.
 *
 * @param starts where each part starts, ascending from 0; empty if every feature is a nameless
 *     column of its own
 * @param names each part's column
 * @param scaled whether the features are known to be on comparable scales
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record InputLayout(
    @SavedAs("starts") int[] starts,
    @SavedAs("names") List<String> names,
    @SavedAs("scaled") boolean scaled)
    implements Serializable {
  public static final InputLayout UNKNOWN = new InputLayout(new int[0], List.of(), false);

  /**
   * Returns the layout with {@code more} features after the first {@code width}, each a part of its
   * own.
   */
  public InputLayout plus(int width, int more) {
    return new InputLayout(
        IntStream.concat(
                starts.length == 0 ? IntStream.of(0) : IntStream.of(starts),
                IntStream.range(width, width + more))
            .toArray(),
        Stream.concat(
                names.stream(),
                Collections.nCopies(more + (starts.length == 0 ? 1 : 0), "").stream())
            .toList(),
        scaled);
  }

  public int partOf(int value) {
    int found = starts.length == 0 ? value : Arrays.binarySearch(starts, value);
    return found >= 0 ? found : -found - 2;
  }

  /** Returns a feature's column, or for a nameless one its position in brackets. */
  public String columnOf(int value) {
    return starts.length == 0 ? "[" + value + "]" : names.get(partOf(value));
  }
}
