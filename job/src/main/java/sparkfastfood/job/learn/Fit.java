package sparkfastfood.job.learn;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Transformer;
import sparkfastfood.ml.KernelModel;

/**
 * A learner's result.
 *
 * @param stages from the prepared inputs to the prediction
 * @param settings those in use, by name, for the summary
 * @param objectiveHistory the objective at each iteration
 */
public record Fit(
    List<Transformer> stages,
    KernelModel kernel,
    Map<String, Object> settings,
    List<Double> objectiveHistory,
    boolean converged) {

  static Map<String, Object> describe(String learner, KernelModel model, double regParam) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("learner", learner);
    settings.put("kernel", model.getKernel());
    settings.put("projection", model.getProjection());
    settings.put("numComponents", model.getNumComponents());
    if (!Double.isNaN(model.fittedSigma())) {
      settings.put("sigma", model.fittedSigma());
    }
    settings.put("regParam", regParam);
    return settings;
  }
}
