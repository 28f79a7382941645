package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import sparkfastfood.job.report.Advice;
import sparkfastfood.numeric.ParamException;

class AdviceIT {
  private static String advice(String message, String... params) {
    return Advice.of(new ParamException(message, params));
  }

  @Test
  void onlyTheParamsThatARefusalCarriesBecomeFlags() {
    assertEquals(
        "The label 'family' is negative. Set --family, or check tol.",
        advice("The label 'family' is negative. Set family, or check tol.", "family"));
    assertEquals("Check timeCol.", Advice.of(new IllegalArgumentException("Check timeCol.")));
  }

  @Test
  void aRemedyThatHasNoFlagIsDropped() {
    assertEquals(
        "It is 1.5 wide. Mend it.",
        advice("It is 1.5 wide. Mend it, or set handleInvalid to skip or keep.", "handleInvalid"));
    assertEquals(
        "It holds NaN.",
        advice("It holds NaN. To go on, set handleInvalid to skip or keep.", "handleInvalid"));
  }
}
