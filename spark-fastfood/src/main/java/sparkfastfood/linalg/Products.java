package sparkfastfood.linalg;

import java.util.HashMap;
import java.util.Map;
import sparkfastfood.numeric.Loops;

/**
 * Matrix products. A strip of the right factor is packed to stay in the second-level cache, and the
 * left one streams past it. Each entry is summed in one order, however many threads there are.
 *
 * @param parallel whether to use every core, which a Spark task must not
 */
public record Products<A>(Loops<A> loops, boolean parallel) {
  private static final int DEPTH = 384;
  private static final int STRIP = 256;
  private static final int BAND = 1536;

  /** Below this many multiplications, waking another thread costs more than it saves. */
  private static final long WORTH_SHARING = 1 << 21;

  /** Each thread's buffer for packed strips, for each precision. */
  private static final ThreadLocal<Map<Loops<?>, Object>> STRIPS =
      ThreadLocal.withInitial(HashMap::new);

  public Products<A> serial() {
    return new Products<>(loops, false);
  }

  /**
   * Adds {@code factor} times left rightᵀ to {@code out}, where left is {@code rows} by {@code
   * depth} and right is {@code columns} by {@code depth}.
   *
   * @param out in this precision or in double, not transposed; entries past the end of a row, as in
   *     a lower triangle, are not computed
   */
  public void add(
      double factor, View<A> left, View<A> right, View<?> out, int rows, int columns, int depth) {
    boolean shared = parallel && (long) rows * columns * depth >= WORTH_SHARING;
    int strip = shared && columns <= 4 * STRIP ? STRIP / 2 : STRIP;
    int strips = Math.floorDiv(columns + strip - 1, strip);
    int band =
        shared && strips < 4
            ? Math.min(BAND, (rows / 4 / Loops.TILE_ROWS + 1) * Loops.TILE_ROWS)
            : BAND;
    Cores.forEach(
        strips * ((rows + band - 1) / band),
        shared,
        task -> {
          int i = task / strips * band;
          int j = task % strips * strip;
          int end = Math.min(rows, i + band);
          while (i < end && out.room(i) <= j) {
            i++;
          }
          if (i < end) {
            addBlock(
                factor,
                left.from(i, 0),
                right.from(j, 0),
                out.from(i, j),
                end - i,
                Math.min(strip, columns - j),
                depth);
          }
        });
  }

  /** As a new matrix. */
  public A[] times(View<A> left, View<A> right, int rows, int columns, int depth) {
    A[] out = loops.allocate(rows, columns);
    add(1, left, right, View.of(out), rows, columns, depth);
    return out;
  }

  /** Adds the products of the matrix's rows with each other to a lower triangle. */
  public void addGram(View<A> matrix, int depth, Object[] lower) {
    add(1, matrix, matrix, View.of(lower), lower.length, lower.length, depth);
  }

  @SuppressWarnings("unchecked") // The buffer was made by these loops.
  private void addBlock(
      double factor, View<A> left, View<A> right, View<?> out, int rows, int columns, int depth) {
    if (SystemBlas.IS_FASTER) {
      SystemBlas.add(loops, factor, left, right, out, rows, columns, depth);
      return;
    }
    int across = loops.tileColumns();
    A packed = (A) STRIPS.get().computeIfAbsent(loops, none -> loops.allocate(STRIP * DEPTH));
    A tile = loops.allocate(Loops.TILE_ROWS * across);
    boolean samePrecision = tile.getClass().isInstance(out.arrays()[out.top()]);
    A[] panel = loops.allocate(Loops.TILE_ROWS, left.transposed() ? Math.min(depth, DEPTH) : 0);
    for (int k = 0; k < depth; k += DEPTH) {
      int run = Math.min(DEPTH, depth - k);
      pack(loops, right.from(0, k), columns, run, across, packed);
      for (int i = 0; i < rows; i += Loops.TILE_ROWS) {
        int height = Math.min(Loops.TILE_ROWS, rows - i);
        int from = fill(panel, left.from(i, k), height, run);
        int end = Math.min(columns, out.room(i + height - 1));
        // Rows grow no shorter downwards, so the first says how far the tiles are whole.
        int whole = samePrecision ? Math.min(columns, out.room(i)) : 0;
        for (int j = 0; j < end; j += across) {
          loops.product(panel, from, packed, j * run, run, tile);
          if (j + across <= whole) {
            loops.addTile(tile, height, factor, (A[]) out.arrays(), out.top() + i, out.left() + j);
            continue;
          }
          for (int r = 0; r < height; r++) {
            int length = Math.min(across, Math.min(columns, out.room(i + r)) - j);
            loops.addTo(
                tile, r * across, factor, out.arrays()[out.top() + i + r], out.left() + j, length);
          }
        }
      }
    }
  }

  /** Gives the panel the view's first rows, and returns where in them the view starts. */
  private int fill(A[] panel, View<A> view, int height, int depth) {
    if (view.transposed()) {
      loops.getColumns(view.arrays(), view.top(), view.left(), panel, height, depth);
      return 0;
    }
    for (int r = 0; r < panel.length; r++) {
      panel[r] = view.arrays()[view.top() + Math.min(r, height - 1)];
    }
    return view.left();
  }

  /**
   * Lays the view out as transposed panels of {@code across} rows. The last one's spare room is
   * left stale.
   */
  static <A> void pack(Loops<A> loops, View<A> view, int rows, int depth, int across, A out) {
    A[] arrays = view.arrays();
    if (view.transposed()) {
      for (int k = 0; k < depth; k++) {
        loops.spreadRuns(
            arrays[view.top() + k], view.left(), across, out, k * across, across * depth, rows);
      }
      return;
    }
    int grouped = across % Loops.ROWS == 0 ? rows & -Loops.ROWS : 0;
    for (int j = 0; j < grouped; j += Loops.ROWS) {
      loops.interleave(
          arrays,
          view.top() + j,
          view.left(),
          out,
          (j - j % across) * depth + j % across,
          across,
          depth);
    }
    for (int j = grouped; j < rows; j++) {
      loops.spread(
          arrays[view.top() + j],
          view.left(),
          out,
          (j - j % across) * depth + j % across,
          across,
          depth);
    }
  }
}
