package sparkfastfood.kernel;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.FixedPointRows;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;

/**
 * Landmarks as the rows of a matrix, less their mean. A batch of rows costs one matrix product.
 *
 * <p>A single row reads the whole matrix, so a large one is rounded to 16 bits a value. That moves
 * each landmark by less than single precision can resolve in a distance, and it happens before the
 * weights are fitted.
 */
final class DenseLandmarks<A> extends Landmarks<A> {
  private static final String STEPS = "landmarkSteps";

  /** Up to this many values, the matrix stays in the cache as it is. */
  private static final int MAX_UNROUNDED = 1 << 20;

  private final NamedArrays arrays;
  private final double[] centre;
  private final @Nullable FixedPointRows rounded;

  /** Made at its first use, since a model that serves rounded landmarks needs none. */
  private A @Nullable [] matrix;

  DenseLandmarks(NamedArrays arrays, int count, Loops<A> loops) {
    super(arrays, count, loops);
    this.arrays = arrays;
    this.centre = arrays.doubles(KernelFunction.CENTRE);
    this.rounded =
        arrays.has(STEPS)
            ? new FixedPointRows(arrays.ints(VALUES), arrays.doubles(STEPS), centre.length)
            : null;
    for (int j = 0; j < count; j++) {
      A own = landmark(j);
      squaredNorms[j] = loops.dot(own, 0, own, centre.length);
    }
  }

  static <A> NamedArrays matrix(
      List<InputRow> rows, double unit, NamedArrays arrays, Loops<A> loops, boolean mayRound) {
    double[] centre = SampleStatistics.mean(rows);
    int width = centre.length;
    int size = Math.multiplyExact(rows.size(), width);
    arrays.put(KernelFunction.CENTRE, centre);
    if (mayRound && size > MAX_UNROUNDED) {
      FixedPointRows rounded = new FixedPointRows(rows.size(), width);
      for (int r = 0; r < rows.size(); r++) {
        rounded.set(r, centred(rows.get(r), centre, unit));
      }
      return arrays.put(VALUES, rounded.pairs()).put(STEPS, rounded.steps());
    }
    A flat = loops.allocate(size);
    for (int r = 0; r < rows.size(); r++) {
      loops.narrow(centred(rows.get(r), centre, unit), 0, 1, flat, r * width, width);
    }
    return arrays.put(VALUES, flat);
  }

  private static double[] centred(InputRow row, double[] centre, double unit) {
    double[] values = new double[centre.length];
    row.writeTo(values);
    for (int i = 0; i < values.length; i++) {
      values[i] = unit * (values[i] - centre[i]);
    }
    return values;
  }

  private A landmark(int j) {
    if (rounded != null) {
      return loops.convert(rounded.get(j));
    }
    A own = loops.allocate(centre.length);
    System.arraycopy(arrays.get(VALUES, Object.class), j * centre.length, own, 0, centre.length);
    return own;
  }

  private synchronized A[] matrix() {
    if (matrix == null) {
      matrix =
          IntStream.range(0, count()).mapToObj(this::landmark).toArray(n -> loops.allocate(n, 0));
    }
    return matrix;
  }

  @Override
  List<InputRow> rows(int width) {
    return IntStream.range(0, count())
        .mapToObj(
            j -> {
              double[] row = centre.clone();
              loops.addTo(landmark(j), 0, 1 / unit, row, 0, row.length);
              return InputRow.dense(row);
            })
        .toList();
  }

  @Override
  public void squaredDistances(List<InputRow> rows, A[] out) {
    double[] products = new double[count()];
    // For a row alone, packing the landmarks would cost more than its products.
    if (rows.size() == 1) {
      double[] row = centred(rows.get(0), centre, unit);
      multiply(row, products, room(out[0]));
      fromProducts(Simd.doubles().dot(row, 0, row, row.length), products, out[0]);
      return;
    }
    int width = centre.length;
    A[] batch =
        rows.stream()
            .map(row -> loops.convert(centred(row, centre, unit)))
            .toArray(n -> loops.allocate(n, 0));
    for (int r = 0; r < batch.length; r++) {
      loops.clear(out[r]);
    }
    new Products<>(loops, false)
        .add(1, View.of(batch), View.of(matrix()), View.of(out), batch.length, count(), width);
    for (int r = 0; r < batch.length; r++) {
      loops.widen(out[r], 0, products, 0, room(out[r]));
      fromProducts(loops.dot(batch[r], 0, batch[r], width), products, out[r]);
    }
  }

  private void multiply(double[] row, double[] products, int count) {
    if (rounded != null) {
      rounded.times(row, products, count);
      return;
    }
    A[] landmarks = matrix();
    A narrowed = loops.convert(row);
    for (int j = 0; j < count; j++) {
      products[j] = loops.dot(landmarks[j], 0, narrowed, row.length);
    }
  }
}
