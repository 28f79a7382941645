package sparkfastfood.table;

import java.util.Arrays;
import java.util.List;

/**
 * Which column each value of a vector comes from. The values come in parts, such as a number's
 * ramps.
 *
 * @param starts where each part starts, ascending from 0; none if every value is a nameless column
 *     of its own
 * @param names each part's column
 * @param scaled whether the values are known to be on comparable scales
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record InputLayout(int[] starts, List<String> names, boolean scaled) {
  public static final InputLayout UNKNOWN = new InputLayout(new int[0], List.of(), false);

  public int partOf(int value) {
    int found = starts.length == 0 ? value : Arrays.binarySearch(starts, value);
    return found >= 0 ? found : -found - 2;
  }

  /** The value's column, or for a nameless one its position in brackets. */
  public String columnOf(int value) {
    return starts.length == 0 ? "[" + value + "]" : names.get(partOf(value));
  }
}
