package sparkfastfood.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Products by the system BLAS that Spark's netlib finds. It serves only on the scalar path: the
 * vector loops come close enough to it that copying the factors out would undo its lead.
 */
final class SystemBlas {
  static final boolean IS_FASTER = !Simd.isActive() && isPresent();

  private static final int DEPTH = 1024;

  private SystemBlas() {}

  private static boolean isPresent() {
    try {
      return BLAS.getInstance() instanceof NativeBLAS;
    } catch (LinkageError absent) {
      return false;
    }
  }

  /** One block of {@link Products#add}. */
  static <A> void add(
      Loops<A> loops,
      double factor,
      View<A> left,
      View<A> right,
      View<?> out,
      int rows,
      int columns,
      int depth) {
    A a = loops.allocate(columns * Math.min(depth, DEPTH));
    A b = loops.allocate(rows * Math.min(depth, DEPTH));
    A c = loops.allocate(rows * columns);
    for (int k = 0; k < depth; k += DEPTH) {
      int run = Math.min(DEPTH, depth - k);
      Products.pack(loops, right.from(0, k), columns, run, columns, a);
      Products.pack(loops, left.from(0, k), rows, run, rows, b);
      if (c instanceof double[] sums) {
        BLAS.getInstance()
            .dgemm(
                "N",
                "T",
                columns,
                rows,
                run,
                1,
                (double[]) a,
                columns,
                (double[]) b,
                rows,
                1,
                sums,
                columns);
      } else {
        BLAS.getInstance()
            .sgemm(
                "N",
                "T",
                columns,
                rows,
                run,
                1,
                (float[]) a,
                columns,
                (float[]) b,
                rows,
                1,
                (float[]) c,
                columns);
      }
    }
    for (int i = 0; i < rows; i++) {
      loops.addTo(
          c,
          i * columns,
          factor,
          out.arrays()[out.top() + i],
          out.left(),
          Math.min(columns, out.room(i)));
    }
  }
}
