package sparkfastfood.linalg;

/**
 * The part of a matrix, or of its transpose, from one entry on.
 *
 * @param top the first of the arrays
 * @param left the first position in each
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record View<A>(A[] arrays, int top, int left, boolean transposed) {
  public static <A> View<A> of(A[] rows) {
    return new View<>(rows, 0, 0, false);
  }

  public static <A> View<A> transposeOf(A[] rows) {
    return new View<>(rows, 0, 0, true);
  }

  /** The view whose first entry is this one's at the given row and column. */
  public View<A> from(int row, int column) {
    return transposed
        ? new View<>(arrays, top + column, left + row, true)
        : new View<>(arrays, top + row, left + column, false);
  }

  /** How many entries a row has, where the view is not transposed. */
  int room(int row) {
    Object array = arrays[top + row];
    return (array instanceof double[] doubles ? doubles.length : ((float[]) array).length) - left;
  }
}
