package sparkfastfood.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LossTest {
  @ParameterizedTest
  @EnumSource(Loss.class)
  void theDerivativeMatchesFiniteDifferences(Loss loss) {
    checkDerivative(loss, new double[] {0.4}, new double[] {loss.hasLogLink() ? 3 : -1});
    if (!loss.hasLogLink()) {
      checkDerivative(loss, new double[] {0.4, -1.7, 0.2}, new double[] {-1, -1, 1});
    }
  }

  private static void checkDerivative(Loss loss, double[] scores, double[] targets) {
    double[] gradient = scores.clone();
    loss.differentiate(gradient, targets);
    double step = 1e-5;
    for (int k = 0; k < scores.length; k++) {
      double[] up = scores.clone();
      double[] down = scores.clone();
      up[k] += step;
      down[k] -= step;
      double rise = loss.differentiate(up, targets) - loss.differentiate(down, targets);
      assertEquals(rise / (2 * step), gradient[k], 1e-8);
    }
  }

  /** Half of scikit-learn's mean_tweedie_deviance([3], [exp(0.4)], power). */
  @ParameterizedTest
  @CsvSource({
    "POISSON, 0.5876615636455993",
    "TWEEDIE, 0.4269868045127221",
    "STEEP_TWEEDIE, 0.3375319088791926",
    "GAMMA, 0.3123478494388081"
  })
  void theDeviancesAreScikitLearns(Loss loss, double expected) {
    assertEquals(expected, loss.differentiate(new double[] {0.4}, new double[] {3}), 1e-12);
  }

  @Test
  void squaredScoresAreProjectedOnTheSimplex() {
    double[] scores = {0.8, 0, -3}; // (score + 1) / 2 is 0.9, 0.5 and -1.
    Loss.SQUARED.toProbabilities(scores);
    assertArrayEquals(new double[] {0.7, 0.3, 0}, scores, 1e-12);
  }

  @Test
  void theSoftmaxDoesNotOverflow() {
    double[] scores = {1000, 1000 + Math.log(3)};
    assertEquals(1000 + Math.log(4), Loss.softmax(scores), 1e-9);
    assertArrayEquals(new double[] {0.25, 0.75}, scores, 1e-9);
  }

  @Test
  void aTaskCodesClassesAsSignsAndScalesNumbers() {
    Task three = new Task(Loss.LOGISTIC, new int[] {0, 2, 5}, 0, 1, true);
    double[] targets = new double[three.outputs()];
    three.targets(2, targets);
    assertArrayEquals(new double[] {-1, 1, -1}, targets);
    assertEquals(Math.log(3), three.lossAt(new double[3], 5), 1e-12);
    Task numbers = new Task(Loss.SQUARED, new int[0], 10, 2, true);
    assertEquals(2, numbers.lossAt(new double[] {1}, 16), 1e-12);
    assertThrows(IllegalArgumentException.class, () -> Loss.named("hinge"));
  }
}
