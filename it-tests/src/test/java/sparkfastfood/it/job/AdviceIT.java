package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import sparkfastfood.job.report.Advice;
import sparkfastfood.job.report.Drift;
import sparkfastfood.ml.ColumnDrift;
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
  void aShiftWithNoOddValueIsGivenByItsIndex() {
    assertEquals(
        List.of(
            "In new.csv, the predictions are largely unlike training's: the population stability index is 1.50, over its limit of 0.25."),
        Drift.describe(
            "new.csv",
            List.of(new ColumnDrift("prediction", 100, 0, 0, 0, 0, "", 0, 1.5, 0.25, true))));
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
