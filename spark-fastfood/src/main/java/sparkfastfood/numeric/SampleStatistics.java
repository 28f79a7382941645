package sparkfastfood.numeric;

import java.util.List;
import java.util.stream.IntStream;

/** What a kernel needs to know of the data, from a sample of its rows. */
public final class SampleStatistics {
  /** Enough rows to place the median distance within a few percent. */
  public static final int ROWS = 400;

  private SampleStatistics() {}

  /** The median of the nonzero distances between rows, or 1 if all the rows are identical. */
  public static double medianDistance(List<InputRow> sample) {
    List<InputRow> rows = head(sample);
    double[] squares =
        IntStream.range(0, rows.size())
            .boxed()
            .flatMapToDouble(
                i -> rows.subList(0, i).stream().mapToDouble(rows.get(i)::squaredDistance))
            .filter(square -> square > 0)
            .sorted()
            .toArray();
    int count = squares.length;
    return count == 0
        ? 1
        : (Math.sqrt(squares[(count - 1) / 2]) + Math.sqrt(squares[count / 2])) / 2;
  }

  /** The median of the nonzero norms, or 1 if there is none. */
  public static double typicalNorm(List<InputRow> sample) {
    double[] squares =
        head(sample).stream()
            .mapToDouble(InputRow::squaredNorm)
            .filter(square -> square > 0)
            .sorted()
            .toArray();
    return squares.length == 0 ? 1 : Math.sqrt(squares[squares.length / 2]);
  }

  public static double meanNonzeros(List<InputRow> sample) {
    return head(sample).stream().mapToInt(InputRow::nonzeros).average().orElse(0);
  }

  public static double[] mean(List<InputRow> sample) {
    List<InputRow> rows = head(sample);
    double[] mean = new double[rows.get(0).width()];
    for (InputRow row : rows) {
      for (int k = 0; k < row.values().length; k++) {
        mean[row.index(k)] += row.values()[k] / rows.size();
      }
    }
    return mean;
  }

  public static List<InputRow> head(List<InputRow> sample) {
    return sample.subList(0, Math.min(ROWS, sample.size()));
  }
}
