package sparkfastfood.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** Landmarks as an inverted index, so that time and memory follow the nonzeros. */
final class SparseLandmarks<A> extends Landmarks<A> {
  static final String INPUTS = "landmarkInputs";
  private static final String STARTS = "landmarkStarts";
  private static final String OWNERS = "landmarkOwners";

  /** The inputs that occur, and for each the landmarks that have it. */
  private final int[] inputs;

  private final int[] starts;
  private final int[] owners;
  private final double[] values;

  SparseLandmarks(NamedArrays arrays, int count, Loops<A> loops) {
    super(arrays, count, loops);
    this.inputs = arrays.ints(INPUTS);
    this.starts = arrays.ints(STARTS);
    this.owners = arrays.ints(OWNERS);
    this.values = arrays.doubles(VALUES);
    for (int e = 0; e < values.length; e++) {
      squaredNorms[owners[e]] += values[e] * values[e];
    }
  }

  static NamedArrays index(List<InputRow> rows, double unit, NamedArrays arrays) {
    // Sorting each nonzero's input and landmark, packed in a long, groups them by input.
    long[] entries = new long[rows.stream().mapToInt(InputRow::nonzeros).sum()];
    int count = 0;
    for (int r = 0; r < rows.size(); r++) {
      InputRow row = rows.get(r);
      for (int k = 0; k < row.values().length; k++) {
        if (row.values()[k] != 0) {
          entries[count++] = (long) row.index(k) << Integer.SIZE | r;
        }
      }
    }
    Arrays.sort(entries);
    IntUnaryOperator input = e -> (int) (entries[e] >> Integer.SIZE);
    int[] starts =
        IntStream.rangeClosed(0, count)
            .filter(
                e ->
                    e == 0 || e == entries.length || input.applyAsInt(e) != input.applyAsInt(e - 1))
            .toArray();
    int[] owners = Arrays.stream(entries).mapToInt(entry -> (int) entry).toArray();
    double[] values = new double[count];
    Arrays.setAll(values, e -> unit * rows.get(owners[e]).get(input.applyAsInt(e)));
    return arrays
        .put(INPUTS, IntStream.of(starts).limit(starts.length - 1L).map(input).toArray())
        .put(STARTS, starts)
        .put(OWNERS, owners)
        .put(VALUES, values);
  }

  @Override
  List<InputRow> rows(int width) {
    List<InputRow> rows = new ArrayList<>();
    int[] filled = new int[count()];
    IntStream.of(owners).forEach(owner -> filled[owner]++);
    while (rows.size() < count()) {
      rows.add(new InputRow(width, new int[filled[rows.size()]], new double[filled[rows.size()]]));
    }
    for (int i = inputs.length - 1; i >= 0; i--) {
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        InputRow row = rows.get(owners[e]);
        Objects.requireNonNull(row.indices())[--filled[owners[e]]] = inputs[i];
        row.values()[filled[owners[e]]] = values[e] / unit;
      }
    }
    return rows;
  }

  @Override
  public void squaredDistances(List<InputRow> rows, A[] out) {
    double[] products = new double[count()];
    for (int r = 0; r < rows.size(); r++) {
      fromProducts(multiply(rows.get(r), products), products, out[r]);
    }
  }

  /** Returns the row's squared norm. */
  private double multiply(InputRow row, double[] sums) {
    Arrays.fill(sums, 0);
    double squaredNorm = 0;
    for (int k = 0; k < row.values().length; k++) {
      double value = unit * row.values()[k];
      squaredNorm += value * value;
      int found = value == 0 ? -1 : Arrays.binarySearch(inputs, row.index(k));
      if (found >= 0) {
        for (int e = starts[found], end = starts[found + 1]; e < end; e++) {
          sums[owners[e]] += value * values[e];
        }
      }
    }
    return squaredNorm;
  }
}
