package sparkfastfood.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;

/**
 * Rows that other rows are compared with, held so that many squared distances cost one matrix
 * product. Sparse landmarks are held as an inverted index, so that time and memory follow the
 * nonzeros. Thread-safe.
 */
public final class Landmarks<A> {
  static final String VALUES = "landmarkValues";
  private static final String INPUTS = "landmarkInputs";
  private static final String STARTS = "landmarkStarts";
  private static final String OWNERS = "landmarkOwners";
  private static final String UNIT = "landmarkUnit";

  /** Below this share of nonzeros, walking the index is quicker than a dense product. */
  private static final double SPARSE = 0.1;

  private final Loops<A> loops;
  private final double[] squaredNorms;

  /** What rows are multiplied by, so that single precision neither overflows nor underflows. */
  private final double unit;

  /** For dense landmarks: their mean, and each one less that. Otherwise empty. */
  private final double[] centre;

  private final A[] dense;

  /** For sparse landmarks: the inputs that occur, and for each the landmarks that have it. */
  private final int[] inputs;

  private final int[] starts;
  private final int[] owners;
  private final double[] values;

  /** Whether such rows are worked on by their nonzeros. */
  public static boolean areSparse(List<InputRow> rows) {
    return SampleStatistics.meanNonzeros(rows) < SPARSE * rows.get(0).width();
  }

  public static <A> Landmarks<A> of(List<InputRow> rows, Loops<A> loops) {
    return new Landmarks<>(toArrays(rows, loops), rows.size(), loops);
  }

  static <A> NamedArrays toArrays(List<InputRow> rows, Loops<A> loops) {
    double unit = 1 / SampleStatistics.medianDistance(rows.subList(0, Math.min(32, rows.size())));
    NamedArrays arrays = new NamedArrays().putNumber(UNIT, unit);
    if (areSparse(rows)) {
      return index(rows, unit, arrays);
    }
    double[] centre = SampleStatistics.mean(rows);
    double[] scratch = new double[centre.length];
    A flat = loops.allocate(Math.multiplyExact(rows.size(), centre.length));
    for (int r = 0; r < rows.size(); r++) {
      rows.get(r).writeTo(scratch);
      Simd.doubles().addScaled(centre, -1, scratch, centre.length);
      loops.narrow(scratch, 0, unit, flat, r * centre.length, centre.length);
    }
    return arrays.put(KernelFunction.CENTRE, centre).put(VALUES, flat);
  }

  private static NamedArrays index(List<InputRow> rows, double unit, NamedArrays arrays) {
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

  Landmarks(NamedArrays arrays, int count, Loops<A> loops) {
    boolean sparse = arrays.has(INPUTS);
    this.loops = loops;
    this.unit = arrays.number(UNIT);
    this.squaredNorms = new double[count];
    this.centre = sparse ? new double[0] : arrays.doubles(KernelFunction.CENTRE);
    this.dense = loops.allocate(sparse ? 0 : count, centre.length);
    this.inputs = sparse ? arrays.ints(INPUTS) : new int[0];
    this.starts = sparse ? arrays.ints(STARTS) : new int[0];
    this.owners = sparse ? arrays.ints(OWNERS) : new int[0];
    this.values = sparse ? arrays.doubles(VALUES) : new double[0];
    for (int j = 0; j < dense.length; j++) {
      System.arraycopy(
          arrays.get(VALUES, Object.class), j * centre.length, dense[j], 0, centre.length);
      squaredNorms[j] = loops.dot(dense[j], 0, dense[j], centre.length);
    }
    for (int e = 0; e < values.length; e++) {
      squaredNorms[owners[e]] += values[e] * values[e];
    }
  }

  /** The landmarks themselves, to rounding. */
  List<InputRow> rows(int width) {
    List<InputRow> rows = new ArrayList<>();
    for (A centred : dense) {
      double[] row = centre.clone();
      loops.addTo(centred, 0, 1 / unit, row, 0, row.length);
      rows.add(InputRow.dense(row));
    }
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

  public int count() {
    return squaredNorms.length;
  }

  /** The length that {@link #squaredDistances} are measured in. */
  public double length() {
    return 1 / unit;
  }

  /**
   * Sets {@code out[r][j]} to row r's squared distance from landmark j. An array shorter than the
   * count gets only its first distances, as in a lower triangle.
   */
  public void squaredDistances(List<InputRow> rows, A[] out) {
    double[] sums = new double[count()];
    double[] rowNorms = new double[rows.size()];
    if (dense.length > 0) {
      denseProducts(rows, rowNorms, out);
    }
    for (int r = 0; r < rows.size(); r++) {
      int length = Math.min(count(), loops.length(out[r]));
      if (dense.length > 0) {
        loops.widen(out[r], 0, sums, 0, length);
      } else {
        rowNorms[r] = sparseProducts(rows.get(r), sums);
      }
      double own = rowNorms[r];
      for (int j = 0; j < length; j++) {
        sums[j] = own + squaredNorms[j] - 2 * sums[j];
      }
      loops.narrow(sums, 0, 1, out[r], 0, length);
    }
  }

  private void denseProducts(List<InputRow> rows, double[] rowNorms, A[] out) {
    int width = centre.length;
    double[] scratch = new double[width];
    A[] centred = loops.allocate(rows.size(), width);
    for (int r = 0; r < centred.length; r++) {
      rows.get(r).writeTo(scratch);
      Simd.doubles().addScaled(centre, -1, scratch, width);
      loops.narrow(scratch, 0, unit, centred[r], 0, width);
      rowNorms[r] = loops.dot(centred[r], 0, centred[r], width);
      loops.clear(out[r]);
    }
    if (centred.length > 1) {
      new Products<>(loops, false)
          .add(1, View.of(centred), View.of(dense), View.of(out), centred.length, count(), width);
      return;
    }
    // A served row is alone, and packing the landmarks would cost more than its products.
    for (int j = 0; centred.length == 1 && j < Math.min(count(), loops.length(out[0])); j++) {
      loops.set(out[0], j, loops.dot(dense[j], 0, centred[0], width));
    }
  }

  /** Returns the row's squared norm. */
  private double sparseProducts(InputRow row, double[] sums) {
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
