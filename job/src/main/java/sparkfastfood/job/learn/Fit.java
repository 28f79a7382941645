package sparkfastfood.job.learn;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.ml.KernelModel;
import sparkfastfood.ml.TrainingSummary;

/**
 * The settings of a kernel model's fit, and how its solver converged.
 *
 * @param settings those in use, by name, for the summary
 * @param objectiveHistory the objective at each iteration
 */
public record Fit(Map<String, Object> settings, List<Double> objectiveHistory, boolean converged) {
  /** The preparation comes just before the σ that is measured in its units. */
  static Map<String, Object> describe(
      String learner,
      String kernel,
      String projection,
      int components,
      Preparation preparation,
      double sigma,
      double regParam) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("learner", learner);
    settings.put("kernel", kernel);
    settings.put("projection", projection);
    settings.put("numComponents", components);
    settings.put("preparation", preparation.toString());
    if (!Double.isNaN(sigma)) {
      settings.put("sigma", sigma);
    }
    settings.put("regParam", regParam);
    return settings;
  }

  static Map<String, Object> describe(
      String learner, KernelModel model, Preparation preparation, double regParam) {
    return describe(
        learner,
        model.getKernel(),
        model.getProjection(),
        model.getNumComponents(),
        preparation,
        model.fittedSigma(),
        regParam);
  }

  static Fit ofFused(
      Map<String, Object> settings,
      TrainingSummary training,
      int localModels,
      @Nullable String loss) {
    settings.put("passes", training.passes());
    settings.put("cells", localModels);
    if (loss != null) {
      settings.put("loss", loss);
    }
    return new Fit(
        settings,
        Arrays.stream(training.objectiveHistory()).boxed().toList(),
        training.converged());
  }

  /** Of a table model that tried no kernel: its time ran out, or a refit had none to solve. */
  static Fit withoutKernel(@Nullable String loss) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("learner", "fused");
    if (loss != null) {
      settings.put("loss", loss);
    }
    return new Fit(settings, List.of(), true);
  }
}
