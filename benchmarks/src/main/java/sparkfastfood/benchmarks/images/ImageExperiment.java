package sparkfastfood.benchmarks.images;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.benchmarks.TuningSplit;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;

/**
 * Classifies one image set. Arguments: its folder, the frequencies, and the images to time the
 * dense map on.
 */
public final class ImageExperiment {
  /** The choices are made on this fraction of the images and of the frequencies. */
  private static final int TRIAL_DIVISOR = 4;

  /** The default's further passes change the objective, and hardly the accuracy. */
  private static final double TOLERANCE = 1e-3;

  private final ImageSet images;
  private final TuningSplit<Image> holdout;
  private final int components;
  private final List<Trial> trials = new ArrayList<>();

  private record ImageSplit(ImageInputs inputs, Dataset<Row> fitted, Dataset<Row> scored) {}

  private record Trial(ImageSplit split, FastfoodClassificationModel model, double accuracy) {}

  private ImageExperiment(ImageSet images, int components) {
    this.images = images;
    this.holdout = TuningSplit.of(images.training(), Integer.MAX_VALUE);
    this.components = components;
  }

  public static void main(String[] args) throws IOException {
    ImageExperiment experiment =
        new ImageExperiment(ImageSet.read(Path.of(args[0])), 2 * Integer.parseInt(args[1]));
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      Trial best = experiment.choose(spark);
      Trial plain = experiment.trials.get(0);
      Trial plainTest = experiment.test(plain);
      Trial bestTest = best.equals(plain) ? plainTest : experiment.test(best);
      fitAndReport("test", bestTest.split(), settingsOf(bestTest.model()).setProjection("fourier"));
      time(plainTest, Integer.parseInt(args[2]));
    }
  }

  /** Takes the best inputs, then the best kernel on them, then the best loss. */
  private Trial choose(SparkSession spark) {
    List<Image> fitted = holdout.fitted().subList(0, holdout.fitted().size() / TRIAL_DIVISOR);
    Preprocessing.learn(holdout.fitted())
        .forEach(
            (name, steps) -> {
              ImageInputs inputs =
                  new ImageInputs(
                      name, spark, new JavaSparkContext(spark.sparkContext()).broadcast(steps));
              validate(
                  new ImageSplit(inputs, inputs.of(fitted), inputs.of(holdout.validation())),
                  "rbf",
                  "squared");
            });
    validate(best().split(), "matern", "squared");
    validate(best().split(), best().model().getKernel(), "logistic");
    return best();
  }

  private Trial best() {
    return Collections.max(trials, Comparator.comparingDouble(Trial::accuracy));
  }

  private void validate(ImageSplit split, String kernel, String loss) {
    trials.add(
        fitAndReport("validation", split, selfTuning(components / TRIAL_DIVISOR, kernel, loss)));
  }

  private Trial test(Trial chosen) {
    ImageInputs inputs = chosen.split().inputs();
    ImageSplit all = new ImageSplit(inputs, inputs.of(images.training()), inputs.of(images.test()));
    testLinear(chosen.split(), all);
    return fitAndReport(
        "test", all, selfTuning(components, chosen.model().getKernel(), chosen.model().getLoss()));
  }

  private static FastfoodClassifier selfTuning(int components, String kernel, String loss) {
    return new FastfoodClassifier()
        .setStandardization("never")
        .setCells("never")
        .setNumComponents(components)
        .setKernel(kernel)
        .setLoss(loss)
        .setTol(TOLERANCE);
  }

  private static FastfoodClassifier settingsOf(FastfoodClassificationModel model) {
    return selfTuning(model.getNumComponents(), model.getKernel(), model.getLoss())
        .setSigma(model.fittedSigma())
        .setRegParam(model.fittedRegParam());
  }

  private static Trial fitAndReport(String kind, ImageSplit split, FastfoodClassifier classifier) {
    Results.Timed<FastfoodClassificationModel> fit =
        Results.time(() -> classifier.fit(split.fitted()));
    FastfoodClassificationModel model = fit.value();
    double accuracy = accuracy(model, split);
    Results.print(
        "kind",
        kind,
        "inputs",
        split.inputs().name(),
        "kernel",
        model.getKernel(),
        "loss",
        model.getLoss(),
        "projection",
        model.getProjection(),
        "sigma",
        model.fittedSigma(),
        "regParam",
        model.fittedRegParam(),
        "passes",
        model.summary().passes(),
        "converged",
        model.summary().converged(),
        "seconds",
        fit.seconds(),
        "accuracy",
        accuracy);
    return new Trial(split, model, accuracy);
  }

  private static void testLinear(ImageSplit trial, ImageSplit all) {
    LogisticRegression linear = new LogisticRegression();
    Map<Double, Double> accuracies = new TreeMap<>();
    for (double candidate : new double[] {1e-3, 1e-2, 1e-1, 1}) {
      accuracies.put(candidate, accuracy(linear.setRegParam(candidate).fit(trial.fitted()), trial));
    }
    double ridge =
        Collections.max(accuracies.entrySet(), Map.Entry.comparingByValue()).getKey()
            * trial.fitted().count()
            / all.fitted().count();
    Results.Timed<Transformer> fit =
        Results.time(() -> linear.setRegParam(ridge).fit(all.fitted()));
    Results.print(
        "kind",
        "linear",
        "inputs",
        all.inputs().name(),
        "regParam",
        ridge,
        "seconds",
        fit.seconds(),
        "accuracy",
        accuracy(fit.value(), all));
  }

  /** On a few images, since the dense map would take hours on them all. */
  private static void time(Trial trial, int count) {
    Dataset<Row> subset = trial.split().fitted().limit(count).localCheckpoint();
    List<Vector> rows = subset.collectAsList().stream().map(row -> row.<Vector>getAs(0)).toList();
    for (String projection : List.of("fastfood", "fourier", "dense")) {
      FastfoodClassifier classifier = settingsOf(trial.model()).setProjection(projection);
      Results.Timed<FastfoodClassificationModel> fit = Results.time(() -> classifier.fit(subset));
      double[] predicting =
          rows.stream()
              .mapToDouble(row -> Results.time(() -> fit.value().predict(row)).seconds())
              .sorted()
              .toArray();
      Results.print(
          "kind",
          "time",
          "projection",
          projection,
          "images",
          rows.size(),
          "training",
          fit.seconds(),
          "predicting",
          predicting[rows.size() / 2]);
    }
  }

  private static double accuracy(Transformer model, ImageSplit split) {
    return new MulticlassClassificationEvaluator()
        .setMetricName("accuracy")
        .evaluate(model.transform(split.scored()));
  }
}
