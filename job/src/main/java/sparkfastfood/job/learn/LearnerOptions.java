package sparkfastfood.job.learn;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.LabelSurvey;
import sparkfastfood.ml.TableRegressor;

/** The flags that choose the learner and set its Params. Only those that are given are set. */
public final class LearnerOptions {
  private static final double LEAST_SECONDS = 1e-3;

  enum Learner {
    FUSED,
    MLLIB
  }

  private final Map<String, Object> given = new LinkedHashMap<>();
  private @Nullable Double maxSeconds;

  @Option(
      names = "--effort",
      paramLabel = "E",
      description = "quick, normal or thorough: how long the fit may take. Default: normal.")
  void effort(String value) {
    given.put("effort", value);
  }

  @Option(
      names = "--max-seconds",
      paramLabel = "X",
      description =
          "The time after which training keeps the best model that it has. Reading and a first model are never cut.")
  void maxSeconds(double value) {
    maxSeconds = value;
    given.put("maxSeconds", value);
  }

  @Option(
      names = "--family",
      paramLabel = "F",
      description = "For a regression: auto (the default), gaussian, poisson, gamma or tweedie.")
  void family(String value) {
    given.put("family", value);
  }

  @Option(
      names = "--learner",
      paramLabel = "L",
      description =
          "fused (the default) never stores the features and tunes itself; mllib runs LinearRegression or LinearSVC on them.")
  Learner learner = Learner.FUSED;

  @Option(
      names = "--loss",
      paramLabel = "L",
      description = "For a fused classifier: logistic (the default), squaredHinge or squared.")
  void loss(String value) {
    given.put("loss", value);
  }

  @Option(
      names = "--reg-param",
      paramLabel = "X",
      description = "The L2 penalty. Default: by validation.")
  void regParam(double value) {
    given.put("regParam", value);
  }

  @Option(names = "--max-iter", paramLabel = "N", description = "The most iterations.")
  void maxIter(int value) {
    given.put("maxIter", value);
  }

  @Option(names = "--tol", paramLabel = "X", description = "The relative gain at which to stop.")
  void tol(double value) {
    given.put("tol", value);
  }

  @Option(
      names = "--cells",
      paramLabel = "WHEN",
      description =
          "Local models, fitted to the global model's residuals: auto, always or never. Default: auto.")
  void cells(String value) {
    given.put("cells", value);
  }

  @Option(
      names = "--cell-size",
      paramLabel = "N",
      description = "The rows in each local model. Default: as --effort has it.")
  void cellSize(int value) {
    given.put("cellSize", value);
  }

  @Option(
      names = "--num-partitionings",
      paramLabel = "N",
      description =
          "How many ways the rows are split among local models. Default: as --effort has it.")
  void numPartitionings(int value) {
    given.put("numPartitionings", value);
  }

  @Option(
      names = "--max-model-bytes",
      paramLabel = "N",
      description = "The most bytes that the local models may take. Default: 268435456.")
  void maxModelBytes(long value) {
    given.put("maxModelBytes", value);
  }

  /** Gives the next fit a share of what is left of --max-seconds. */
  public void allot(double share, double secondsSpent) {
    if (maxSeconds != null) {
      given.put("maxSeconds", Math.max(LEAST_SECONDS, share * (maxSeconds - secondsSpent)));
    }
  }

  boolean needsStages() {
    return learner == Learner.MLLIB || !given.getOrDefault("loss", "logistic").equals("logistic");
  }

  boolean needsOneEstimator() {
    return given.containsKey("effort") || given.containsKey("family");
  }

  boolean namesFamily() {
    return given.containsKey("family");
  }

  void check(KernelOptions kernel) {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType);
    configure(new TableRegressor());
    configure(kernel.configure(new FastfoodClassifier())).transformSchema(schema);
    if (learner == Learner.MLLIB) {
      if (Stream.of("cells", "cellSize", "numPartitionings", "maxModelBytes")
              .anyMatch(given::containsKey)
          && !given.getOrDefault("cells", "").equals("never")) {
        throw new BadInputException(
            "Only the fused learner has local models. Drop their flags, or --learner mllib.");
      }
      if (maxSeconds != null) {
        throw new BadInputException(
            "MLlib's learners cannot stop at a time. Drop --max-seconds, or --learner mllib.");
      }
      kernel.configure(new Fastfood()).transformSchema(schema);
    }
  }

  void checkLoss(LabelSurvey label) {
    if (given.containsKey("loss") && (label.classes().isEmpty() || learner == Learner.MLLIB)) {
      throw new BadInputException(
          "--loss is only for classification with the fused learner. Drop it, or check --task.");
    }
  }

  <T extends Params> T configure(T stage) {
    return KernelOptions.apply(given, stage);
  }
}
