package sparkfastfood.job.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.param.shared.HasMaxIter;
import org.apache.spark.ml.param.shared.HasRegParam;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.ml.FastfoodModel;
import sparkfastfood.ml.FastfoodPipeline;

/** Fits a {@link FastfoodPipeline} with LinearRegression or LinearSVC. */
final class MllibLearner {
  private MllibLearner() {}

  static SeparateStages.Learned fit(Problem problem, Settings settings) {
    Predictor<?, ?, ?> learner =
        problem.classes() == 0
            ? new LinearRegression()
                .setWeightCol(OwnColumns.WEIGHT)
                .setPredictionCol(problem.spec().predictionColumn())
            : new LinearSVC()
                .setWeightCol(OwnColumns.WEIGHT)
                .setRawPredictionCol(OwnColumns.SCORES)
                .setPredictionCol(OwnColumns.CLASS);
    learner.setLabelCol(OwnColumns.LABEL);
    Transformer[] stages =
        settings
            .kernel()
            .configure(new FastfoodPipeline(), problem.encoder())
            .setLearner(settings.learner().configure(learner))
            .setInputCol(OwnColumns.INPUTS)
            .setOutputCol(OwnColumns.FEATURES)
            .setStandardization(
                "never") // --preparation has scaled the inputs, and --sigma is in its units.
            .setListener(settings.listener())
            .fit(problem.rows())
            .stages();

    FastfoodModel map = (FastfoodModel) stages[0];
    Transformer first = stages[1] instanceof OneVsRestModel each ? each.models()[0] : stages[1];
    double[] history =
        first instanceof LinearSVCModel svc
            ? svc.summary().objectiveHistory()
            : ((LinearRegressionModel) first).summary().objectiveHistory();
    Map<String, Object> chosen =
        Fit.describe("mllib", map, settings.preparation(), ((HasRegParam) first).getRegParam());
    chosen.put("iterations", history.length - 1);
    return new SeparateStages.Learned(
        List.of(stages),
        map,
        new Fit(
            chosen,
            Arrays.stream(history).boxed().toList(),
            history.length <= ((HasMaxIter) first).getMaxIter()));
  }
}
