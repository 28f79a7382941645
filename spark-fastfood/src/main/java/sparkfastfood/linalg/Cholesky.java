package sparkfastfood.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * L with L Lᵀ = A + shift I. Breeze's decomposition needs a system BLAS to be quick at these sizes;
 * this one halves the matrix again and again, so that nearly all its work is in {@link Products}.
 */
public final class Cholesky<A> {
  /** Blocks of this order on the diagonal are factored and inverted by plain loops. */
  private static final int LEAF = 32;

  /** The right-hand sides that a thread solves for at a time. */
  private static final int SHARE = 192;

  private final Products<A> products;
  private final Loops<A> loops;
  private final A[] lower;
  private final double shift;
  private final List<A[]> leafInverses = new ArrayList<>();

  private Cholesky(Products<A> products, A[] lower, double shift) {
    this.products = products;
    this.loops = products.loops();
    this.lower = lower;
    this.shift = shift;
  }

  /** A factor that was computed earlier, for {@link #solve} and {@link #solveTransposed} alone. */
  public static Cholesky<double[]> saved(double[][] lower) {
    return new Cholesky<>(new Products<>(Simd.doubles(), false), lower, 0);
  }

  /**
   * Raises the shift where rounding has left the matrix short of positive definite.
   *
   * @param matrix a lower triangle, in the precision of the products or in double
   */
  public static <A> Cholesky<A> of(Products<A> products, Object[] matrix, double leastShift) {
    Loops<A> loops = products.loops();
    A[] lower = Matrices.lowerTriangle(loops, matrix.length);
    for (double shift = leastShift; shift > 0 && Double.isFinite(shift); shift *= 10) {
      for (int i = 0; i < lower.length; i++) {
        if (matrix[i] instanceof double[] wide) {
          loops.narrow(wide, 0, 1, lower[i], 0, i + 1);
        } else {
          System.arraycopy(matrix[i], 0, lower[i], 0, i + 1);
        }
        loops.set(lower[i], i, loops.get(lower[i], i) + shift);
      }
      Cholesky<A> factor = new Cholesky<>(products, lower, shift);
      if (factor.factor(0, lower.length)) {
        return factor;
      }
    }
    throw new IllegalArgumentException(
        "The features' covariance overflowed. Scale the inputs, or use precision double.");
  }

  /**
   * Factors a lower triangle where it lies, for a matrix too large to copy. Returns null, and
   * leaves the matrix spoiled, if it is not positive definite.
   */
  public static <A> @Nullable Cholesky<A> inPlace(Products<A> products, A[] lower) {
    Cholesky<A> factor = new Cholesky<>(products, lower, 0);
    return factor.factor(0, lower.length) ? factor : null;
  }

  private static int middle(int from, int to) {
    return from + (to - from + LEAF - 1) / LEAF / 2 * LEAF;
  }

  private boolean factor(int from, int to) {
    if (to - from <= LEAF) {
      return factorLeaf(from, to - from);
    }
    int middle = middle(from, to);
    if (!factor(from, middle)) {
      return false;
    }
    solveInShares(lower, middle, to, from, middle);
    View<A> solved = View.of(lower).from(middle, from);
    products.add(
        -1,
        solved,
        solved,
        View.of(lower).from(middle, middle),
        to - middle,
        to - middle,
        middle - from);
    return factor(middle, to);
  }

  private boolean factorLeaf(int start, int order) {
    double[][] leaf = new double[order][order];
    A[] inverse = loops.allocate(order, order);
    double[][] wideInverse = new double[order][order];
    for (int i = 0; i < order; i++) {
      double[] row = leaf[i];
      loops.widen(lower[start + i], start, row, 0, i + 1);
      for (int j = 0; j <= i; j++) {
        double rest = row[j];
        for (int k = 0; k < j; k++) {
          rest -= row[k] * leaf[j][k];
        }
        row[j] = j < i ? rest / leaf[j][j] : Math.sqrt(rest);
      }
      if (!(row[i] > 0)) {
        return false;
      }
      wideInverse[i][i] = 1 / row[i];
      for (int j = 0; j < i; j++) {
        Simd.doubles().addScaled(wideInverse[j], -row[j] / row[i], wideInverse[i], j + 1);
      }
      loops.narrow(row, 0, 1, lower[start + i], start, i + 1);
      loops.narrow(wideInverse[i], 0, 1, inverse[i], 0, i + 1);
    }
    leafInverses.add(inverse);
    return true;
  }

  private void solveInShares(A[] rows, int top, int bottom, int from, int to) {
    int share = products.parallel() ? SHARE : 4 * SHARE;
    Cores.forEach(
        (bottom - top + share - 1) / share,
        products.parallel(),
        task -> {
          int first = top + task * share;
          solveBlock(rows, first, loops.allocate(Math.min(share, bottom - first), LEAF), from, to);
        });
  }

  /** Solves with one diagonal block of L, for as many rows as the scratch matrix has. */
  private void solveBlock(A[] rows, int top, A[] scratch, int from, int to) {
    View<A> block = View.of(rows).from(top, from);
    if (to - from <= LEAF) {
      A zeros = loops.allocate(LEAF);
      for (int i = 0; i < scratch.length; i++) {
        System.arraycopy(rows[top + i], from, scratch[i], 0, to - from);
        System.arraycopy(zeros, 0, rows[top + i], from, to - from);
      }
      products
          .serial()
          .add(
              1,
              View.of(scratch),
              View.of(leafInverses.get(from / LEAF)),
              block,
              scratch.length,
              to - from,
              to - from);
      return;
    }
    int middle = middle(from, to);
    solveBlock(rows, top, scratch, from, middle);
    products
        .serial()
        .add(
            -1,
            block,
            View.of(lower).from(middle, from),
            block.from(0, middle - from),
            scratch.length,
            to - middle,
            middle - from);
    solveBlock(rows, top, scratch, middle, to);
  }

  /** The factor of the matrix's first rows and columns. */
  public Cholesky<A> leading(int order) {
    Cholesky<A> part = new Cholesky<>(products, Arrays.copyOf(lower, order), shift);
    part.leafInverses.addAll(leafInverses);
    return part;
  }

  public double shift() {
    return shift;
  }

  public A[] lower() {
    return lower;
  }

  /** Replaces each of many vectors x with L⁻¹ x. */
  public void solveMany(A[] vectors) {
    solveInShares(vectors, 0, vectors.length, 0, lower.length);
  }

  /** Replaces the start of each vector x with L⁻¹ x, by matrix products if they are many. */
  public void forward(A[] vectors) {
    if (vectors.length < Loops.TILE_ROWS) {
      solve(0, vectors);
    } else {
      solveMany(vectors);
    }
  }

  /** Replaces the start of each vector x with L⁻ᵀ x, by matrix products if they are many. */
  public void backward(A[] vectors) {
    if (vectors.length < Loops.TILE_ROWS) {
      solveTransposed(0, vectors);
    } else {
      backward(vectors, loops.allocate(vectors.length, LEAF), 0, lower.length);
    }
  }

  private void backward(A[] vectors, A[] scratch, int from, int to) {
    View<A> block = View.of(vectors).from(0, from);
    if (to - from <= LEAF) {
      A zeros = loops.allocate(LEAF);
      for (int i = 0; i < vectors.length; i++) {
        System.arraycopy(vectors[i], from, scratch[i], 0, to - from);
        System.arraycopy(zeros, 0, vectors[i], from, to - from);
      }
      View<A> inverse = View.transposeOf(leafInverses.get(from / LEAF));
      products.add(1, View.of(scratch), inverse, block, vectors.length, to - from, to - from);
      return;
    }
    int middle = middle(from, to);
    backward(vectors, scratch, middle, to);
    products.add(
        -1,
        block.from(0, middle - from),
        View.transposeOf(lower).from(from, middle),
        block,
        vectors.length,
        middle - from,
        to - middle);
    backward(vectors, scratch, from, middle);
  }

  /** Replaces the start of each vector x with (L + extra I)⁻¹ x. */
  public void solve(double extra, A[] vectors) {
    for (int i = 0; i < lower.length; i++) {
      for (A x : vectors) {
        loops.set(
            x,
            i,
            (loops.get(x, i) - loops.dot(lower[i], 0, x, i)) / (loops.get(lower[i], i) + extra));
      }
    }
  }

  /** Replaces the start of each vector x with (L + extra I)⁻ᵀ x. */
  public void solveTransposed(double extra, A[] vectors) {
    for (int i = lower.length - 1; i >= 0; i--) {
      for (A x : vectors) {
        double solved = loops.get(x, i) / (loops.get(lower[i], i) + extra);
        loops.set(x, i, solved);
        loops.addScaled(lower[i], -solved, x, i);
      }
    }
  }

  /** Replaces the start of each vector x with (A + shift I)⁻¹ x, and returns the vectors. */
  public A[] solveSystem(A[] vectors) {
    solve(0, vectors);
    solveTransposed(0, vectors);
    return vectors;
  }
}
