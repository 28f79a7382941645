package sparkfastfood.benchmarks.images;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.Holdout;
import sparkfastfood.benchmarks.LocalSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;

/**
 * Classifies one image set. Arguments: its folder, the frequencies, and the images to time the
 * dense map on.
 */
public final class ImageExperiment {
  /** The default's further passes change the objective, and not the accuracy. */
  private static final double TOLERANCE = 1e-3;

  private final int components;
  private final List<Trial> trials = new ArrayList<>();

  private record Trial(Inputs inputs, FastfoodClassificationModel model, double accuracy) {}

  private ImageExperiment(int components) {
    this.components = components;
  }

  public static void main(String[] args) throws IOException {
    ImageSet images = ImageSet.read(Path.of(args[0]));
    Holdout<Image> holdout = Holdout.of(images.training(), Integer.MAX_VALUE);
    ImageExperiment experiment = new ImageExperiment(2 * Integer.parseInt(args[1]));
    Map<String, Preprocessing> candidates = Preprocessing.learn(holdout.fitted());
    try (SparkSession spark = LocalSpark.start(2)) {
      candidates.forEach(
          (name, steps) ->
              experiment.validate(
                  Inputs.of(spark, name, steps, holdout, images.test()), "rbf", "squared"));
      experiment.validate(experiment.best().inputs(), "matern", "squared");
      experiment.validate(
          experiment.best().inputs(), experiment.best().model().getKernel(), "logistic");
      Trial plain = experiment.trials.get(0);
      Stream.of(plain.inputs(), experiment.best().inputs())
          .distinct()
          .forEach(ImageExperiment::testLinear);
      Stream.of(plain, experiment.best()).distinct().forEach(ImageExperiment::test);
      time(plain, Integer.parseInt(args[2]));
    }
  }

  private Trial best() {
    return Collections.max(trials, Comparator.comparingDouble(Trial::accuracy));
  }

  /** The classifier chooses σ and λ itself. */
  private void validate(Inputs inputs, String kernel, String loss) {
    FastfoodClassifier classifier =
        new FastfoodClassifier().setNumComponents(components).setKernel(kernel).setLoss(loss);
    trials.add(
        fitAndReport("validation", inputs, classifier, inputs.fitted(), inputs.validation()));
  }

  private static void test(Trial trial) {
    Dataset<Row> training = trial.inputs().training();
    for (String projection : List.of("fastfood", "fourier")) {
      fitAndReport(
          "test",
          trial.inputs(),
          settingsOf(trial, training).setProjection(projection),
          training,
          trial.inputs().test());
    }
  }

  /** Keeps λ times the rows, as the classifier's own tuning does. */
  private static FastfoodClassifier settingsOf(Trial trial, Dataset<Row> training) {
    FastfoodClassificationModel model = trial.model();
    return new FastfoodClassifier()
        .setNumComponents(model.getNumComponents())
        .setKernel(model.getKernel())
        .setLoss(model.getLoss())
        .setSigma(model.fittedSigma())
        .setRegParam(model.fittedRegParam() * trial.inputs().fitted().count() / training.count());
  }

  private static Trial fitAndReport(
      String kind,
      Inputs inputs,
      FastfoodClassifier classifier,
      Dataset<Row> fitted,
      Dataset<Row> scored) {
    Results.Timed<FastfoodClassificationModel> fit =
        Results.time(() -> classifier.setTol(TOLERANCE).fit(fitted));
    FastfoodClassificationModel model = fit.value();
    double accuracy = accuracy(model, scored);
    Results.print(
        "kind",
        kind,
        "inputs",
        inputs.name(),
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
    return new Trial(inputs, model, accuracy);
  }

  private static void testLinear(Inputs inputs) {
    LogisticRegression linear = new LogisticRegression();
    Map<Double, Double> accuracies = new TreeMap<>();
    for (double candidate : new double[] {1e-3, 1e-2, 1e-1}) {
      accuracies.put(
          candidate,
          accuracy(linear.setRegParam(candidate).fit(inputs.fitted()), inputs.validation()));
    }
    double ridge = Collections.max(accuracies.entrySet(), Map.Entry.comparingByValue()).getKey();
    Results.Timed<Transformer> fit =
        Results.time(() -> linear.setRegParam(ridge).fit(inputs.training()));
    Results.print(
        "kind",
        "linear",
        "inputs",
        inputs.name(),
        "regParam",
        ridge,
        "seconds",
        fit.seconds(),
        "accuracy",
        accuracy(fit.value(), inputs.test()));
  }

  /** On a few images, since the dense map would take hours on them all. */
  private static void time(Trial trial, int images) {
    Dataset<Row> subset = trial.inputs().fitted().limit(images).localCheckpoint();
    List<Vector> rows = subset.collectAsList().stream().map(row -> row.<Vector>getAs(0)).toList();
    for (String projection : List.of("fastfood", "fourier", "dense")) {
      FastfoodClassifier classifier = settingsOf(trial, subset).setProjection(projection);
      Results.Timed<FastfoodClassificationModel> fit = Results.time(() -> classifier.fit(subset));
      double predicting =
          rows.stream()
              .mapToDouble(row -> Results.time(() -> fit.value().predict(row)).seconds())
              .sorted()
              .skip(rows.size() / 2)
              .findFirst()
              .orElseThrow();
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
          predicting);
    }
  }

  private static double accuracy(Transformer model, Dataset<Row> rows) {
    return new MulticlassClassificationEvaluator()
        .setMetricName("accuracy")
        .evaluate(model.transform(rows));
  }
}
