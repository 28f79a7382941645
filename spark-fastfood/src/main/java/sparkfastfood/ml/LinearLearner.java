package sparkfastfood.ml;

import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Instance;

/** One of MLlib's linear learners, and the settings that it needs on random features. */
record LinearLearner(Predictor<?, ?, ?> learner) {
  static final String SUPPORTED = "MLlib's LinearRegression, LinearSVC or LogisticRegression";

  /** Up to this many features, MLlib can solve the normal equations exactly, in one pass. */
  private static final int NORMAL_WIDTH = 4096;

  /** Random features are badly conditioned, and MLlib's default of 100 stops too early on them. */
  private static final int MAX_ITERATIONS = 200;

  private static final double TOLERANCE = 1e-5;

  /** Refuses any other learner. */
  static LinearLearner of(@Nullable Predictor<?, ?, ?> learner) {
    if (learner instanceof LinearRegression
        || learner instanceof LinearSVC
        || learner instanceof LogisticRegression) {
      return new LinearLearner(learner);
    }
    throw unsupported(learner == null ? "null" : learner.getClass().getSimpleName());
  }

  static Predictor<?, ?, ?> create(String className, String uid) {
    return switch (className) {
      case "LinearRegression" -> new LinearRegression(uid);
      case "LinearSVC" -> new LinearSVC(uid);
      case "LogisticRegression" -> new LogisticRegression(uid);
      default -> throw unsupported(className);
    };
  }

  private static IllegalArgumentException unsupported(String name) {
    return new IllegalArgumentException(
        "The learner is %s, but FastfoodPipeline takes %s. Put Fastfood ahead of any other learner by hand."
            .formatted(name, SUPPORTED));
  }

  String className() {
    return !classifies()
        ? "LinearRegression"
        : learner instanceof LinearSVC ? "LinearSVC" : "LogisticRegression";
  }

  boolean classifies() {
    return !(learner instanceof LinearRegression);
  }

  /** Empty if every row weighs 1. */
  String weightCol() {
    Param<Object> param = learner.getParam("weightCol");
    return learner.isDefined(param) ? (String) learner.getOrDefault(param) : "";
  }

  /** The nearest problem that the tuner can solve. The squared hinge stands in for the hinge. */
  Task task(DataSummary summary) {
    boolean intercept = (boolean) learner.getOrDefault(learner.getParam("fitIntercept"));
    return !classifies()
        ? summary.regression(intercept)
        : summary.classification(
            learner instanceof LinearSVC ? Loss.SQUARED_HINGE : Loss.LOGISTIC, intercept);
  }

  /** The regParam that stands for a λ of 1, in the mean loss plus λ‖β‖²/2. */
  double penaltyUnit(List<Instance> sample) {
    if (!(learner instanceof LinearRegression regression)) {
      return 1;
    }
    double weight = Instance.totalWeight(sample);
    double mean = sample.stream().mapToDouble(row -> row.weight() * row.label()).sum() / weight;
    double deviation =
        Math.sqrt(
            sample.stream().mapToDouble(row -> row.weight() * Math.pow(row.label() - mean, 2)).sum()
                / weight);
    // MLlib divides regParam by the labels' deviation, and Huber's loss is divided by its scale.
    return deviation == 0 ? 1 : isHuber(regression) ? 2 / deviation : deviation;
  }

  private static boolean isHuber(LinearRegression regression) {
    return regression.getLoss().equals("huber");
  }

  /** The most iterations that the learner will take on so many features; 0 if it is exact. */
  int iterations(int width) {
    if (learner instanceof LinearRegression regression
        && width <= NORMAL_WIDTH
        && !regression.getSolver().equals("l-bfgs")
        && regression.getElasticNetParam() == 0
        && !isHuber(regression)) {
      return 0;
    }
    Param<Object> param = learner.getParam("maxIter");
    return learner.isSet(param) ? Math.max(1, (int) learner.getOrDefault(param)) : MAX_ITERATIONS;
  }

  OptionalDouble givenRegParam() {
    Param<Object> param = learner.getParam("regParam");
    return learner.isSet(param)
        ? OptionalDouble.of((double) learner.getOrDefault(param))
        : OptionalDouble.empty();
  }

  /** A copy of the learner that reads the given column. */
  Predictor<?, ?, ?> reading(String featuresCol) {
    Predictor<?, ?, ?> copy = learner.copy(ParamMap.empty());
    copy.setFeaturesCol(featuresCol);
    return copy;
  }

  /** Fits a copy of the learner, with every setting that the user left open filled in. */
  Transformer fit(Dataset<Row> data, String featuresCol, double regParam, Task task) {
    Predictor<?, ?, ?> copy = reading(featuresCol);
    // Standardizing would penalise each random feature differently, and so change the kernel.
    setUnlessGiven(copy, "standardization", false);
    setUnlessGiven(copy, "regParam", regParam);
    setUnlessGiven(copy, "maxIter", MAX_ITERATIONS);
    setUnlessGiven(copy, "tol", TOLERANCE);

    int[] classes = task.classes();
    if (copy instanceof LinearSVC svc && classes[classes.length - 1] > 1) {
      OneVsRest each =
          new OneVsRest()
              .setClassifier(svc)
              .setFeaturesCol(featuresCol)
              .setLabelCol(svc.getLabelCol())
              .setPredictionCol(svc.getPredictionCol())
              .setRawPredictionCol(svc.getRawPredictionCol());
      return (weightCol().isEmpty() ? each : each.setWeightCol(weightCol())).fit(data);
    }
    return copy.fit(data);
  }

  private static void setUnlessGiven(Predictor<?, ?, ?> learner, String name, Object value) {
    Param<Object> param = learner.getParam(name);
    if (!learner.isSet(param)) {
      learner.set(param, value);
    }
  }
}
