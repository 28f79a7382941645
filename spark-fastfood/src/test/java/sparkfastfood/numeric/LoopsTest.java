package sparkfastfood.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each loop against its definition, on this JVM's path and on the scalar one. */
class LoopsTest {
  private static final int[] AWKWARD_LENGTHS = {0, 1, 3, 15, 16, 17, 33, 100, 257};

  private final Random random = new Random(1);

  static Stream<Loops<?>> loops() {
    return Stream.of(
        Simd.doubles(), Simd.floats(), new ScalarDoubleLoops(), new ScalarFloatLoops());
  }

  /** Floats, so that both precisions hold the same values. */
  private double[] gaussians(int length) {
    return DoubleStream.generate(() -> (float) random.nextGaussian()).limit(length).toArray();
  }

  private static <A> double[] wide(Loops<A> loops, A values, int length) {
    double[] out = new double[length];
    loops.widen(values, 0, out, 0, length);
    return out;
  }

  @ParameterizedTest
  @MethodSource("loops")
  <A> void hadamardIsTheSylvesterMatrix(Loops<A> loops) {
    for (int block = 16; block <= 2048; block *= 2) {
      int length = Math.max(192, 2 * block) / 64 * 64;
      double[] in = gaussians(length);
      double[] diagonal = gaussians(length + 5);
      double[] expected = new double[length];
      for (int i = 0; i < length; i++) {
        for (int j = i & -block; j < (i & -block) + block; j++) {
          expected[i] +=
              (Integer.bitCount(i & j & (block - 1)) % 2 == 0 ? 1 : -1) * in[j] * diagonal[5 + j];
        }
      }
      A out = loops.allocate(length);
      loops.hadamard(loops.convert(in), loops.convert(diagonal), 5, out, length, block);
      assertArrayEquals(
          expected, wide(loops, out, length), 100 * loops.epsilon() * Math.sqrt(block));
    }
  }

  @Test
  void simdAndScalarHadamardAgreeToTheBit() {
    for (int block = 16; block <= 8192; block *= 2) {
      double[] in = random.doubles(8192).toArray();
      double[] diagonal = gaussians(8192);
      double[] scalar = new double[8192];
      double[] chosen = new double[8192];
      new ScalarDoubleLoops().hadamard(in, diagonal, 0, scalar, 8192, block);
      Simd.doubles().hadamard(in, diagonal, 0, chosen, 8192, block);
      assertArrayEquals(scalar, chosen);
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  <A> void cosineAndSineMeetTheirBoundAtEveryMagnitude(Loops<A> loops) {
    boolean single = loops.epsilon() > 1e-10;
    for (int exponent = -30;
        exponent <= (single ? 120 : 1000);
        exponent += exponent < 60 ? 1 : 47) {
      int length = exponent == 0 ? 20_001 : 101;
      double size = Math.scalb(1.0, exponent);
      A angles = loops.convert(random.doubles(length, -1, 1).map(u -> u * size).toArray());
      A ones = loops.convert(DoubleStream.generate(() -> 1).limit(length + 2).toArray());
      A out = loops.allocate(2 * length + 1);
      loops.cosSin(angles, ones, 2, 0.5, out, 1, length + 1, length);
      double[] turns = wide(loops, angles, length);
      double[] found = wide(loops, out, 2 * length + 1);
      for (int i = 0; i < length; i++) {
        double radians = 2 * Math.PI * (turns[i] % 1);
        assertEquals(StrictMath.cos(radians), 2 * found[1 + i], single ? 1e-6 : 5e-13);
        assertEquals(StrictMath.sin(radians), 2 * found[length + 1 + i], single ? 1e-6 : 5e-13);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  <A> void theRecurrenceGivesChebyshevsPolynomials(Loops<A> loops) {
    Recurrence chebyshev =
        new Recurrence(new double[] {1, 2, 2, 2, 2}, new double[] {0, -1, -1, -1, -1});
    for (int length : AWKWARD_LENGTHS) {
      double[] angles = gaussians(length + 3);
      A cosines = loops.convert(Arrays.stream(angles).map(Math::cos).toArray());
      for (int degree = 0; degree <= 5; degree++) {
        A out = loops.allocate(length + 1);
        loops.polynomial(cosines, 3, chebyshev, degree, 3, out, 1, length);
        double[] found = wide(loops, out, length + 1);
        for (int i = 0; i < length; i++) {
          assertEquals(3 * Math.cos(degree * angles[3 + i]), found[1 + i], 300 * loops.epsilon());
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  <A> void dotProductsAreSums(Loops<A> loops) {
    for (int length : AWKWARD_LENGTHS) {
      double[] left = gaussians(length + 7);
      double[] right = gaussians(length);
      double expected = IntStream.range(0, length).mapToDouble(i -> left[7 + i] * right[i]).sum();
      assertEquals(
          expected,
          loops.dot(loops.convert(left), 7, loops.convert(right), length),
          10 * length * loops.epsilon());
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  <A> void blocksOfRowsAreCombinedAndMultiplied(Loops<A> loops) {
    double[][] rows = Stream.generate(() -> gaussians(64)).limit(5).toArray(double[][]::new);
    A[] matrix = loops.allocate(5, 0);
    Arrays.setAll(matrix, i -> loops.convert(rows[i]));
    A block = loops.allocate(Loops.MAX_LANES);
    loops.dots(matrix, 2, matrix, 1, 16, 64, block);
    for (int entry = 0; entry < 12; entry++) {
      double[] left = rows[Math.min(4, 2 + entry / 3)];
      double[] right = rows[1 + entry % 3];
      assertEquals(
          IntStream.range(16, 64).mapToDouble(k -> left[k] * right[k]).sum(),
          wide(loops, block, 12)[entry],
          500 * loops.epsilon());
    }
    A sum = loops.convert(rows[4].clone());
    loops.addCombination(matrix, 1, new double[] {9, 1, -2, 3, 4}, sum, 16, 64);
    double[] expected =
        IntStream.range(0, 64)
            .mapToDouble(
                k ->
                    k < 16
                        ? rows[4][k]
                        : rows[1][k] - 2 * rows[2][k] + 3 * rows[3][k] + 5 * rows[4][k])
            .toArray();
    assertArrayEquals(expected, wide(loops, sum, 64), 50 * loops.epsilon());
  }
}
