package sparkfastfood.job.learn;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.LearnerSetters;

/** The flags that choose and set the learner. */
public final class LearnerOptions {
  enum Learner {
    FUSED,
    MLLIB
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
  @Nullable String loss;

  @Option(
      names = "--reg-param",
      paramLabel = "X",
      description = "The L2 penalty. Default: by validation, or for mllib from the number of rows.")
  @Nullable Double regParam;

  @Option(names = "--max-iter", paramLabel = "N", description = "The most iterations.")
  @Nullable Integer maxIter;

  @Option(names = "--tol", paramLabel = "X", description = "The relative gain at which to stop.")
  @Nullable Double tol;

  @Option(
      names = "--cells",
      paramLabel = "WHEN",
      description =
          "Local models for what the global one leaves: auto, always or never. Default: auto.")
  @Nullable String cells;

  @Option(
      names = "--cell-size",
      paramLabel = "N",
      description = "The rows in a cell. Default: 1000.")
  @Nullable Integer cellSize;

  @Option(
      names = "--num-partitionings",
      paramLabel = "N",
      description = "The partitionings into cells. Default: 4.")
  @Nullable Integer numPartitionings;

  @Option(
      names = "--max-model-bytes",
      paramLabel = "N",
      description = "The most that a model with cells may take. Default: 268435456.")
  @Nullable Long maxModelBytes;

  /** Refuses bad values and clashes before any file is read. */
  public void check(KernelOptions kernel) {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType);
    FastfoodClassifier stage = configure(kernel.configure(new FastfoodClassifier()));
    (loss == null ? stage : stage.setLoss(loss)).transformSchema(schema);
    if (learner == Learner.MLLIB) {
      if (Stream.of(cells, cellSize, numPartitionings, maxModelBytes).anyMatch(Objects::nonNull)
          && !"never".equals(cells)) {
        throw new BadInputException(
            "Only the fused learner has cells. Drop their flags, or --learner mllib.");
      }
      kernel.configure(new Fastfood()).transformSchema(schema);
    }
  }

  <T extends LearnerSetters<T>> T configure(T stage) {
    Optional.ofNullable(regParam).ifPresent(stage::setRegParam);
    Optional.ofNullable(maxIter).ifPresent(stage::setMaxIter);
    Optional.ofNullable(tol).ifPresent(stage::setTol);
    Optional.ofNullable(cells).ifPresent(stage::setCells);
    Optional.ofNullable(cellSize).ifPresent(stage::setCellSize);
    Optional.ofNullable(numPartitionings).ifPresent(stage::setNumPartitionings);
    Optional.ofNullable(maxModelBytes).ifPresent(stage::setMaxModelBytes);
    return stage;
  }

  Fit fit(Problem problem, KernelOptions kernel) {
    int classes = problem.classes();
    if (loss != null && (classes == 0 || learner == Learner.MLLIB)) {
      throw new BadInputException(
          "--loss is only for classification with the fused learner. Drop it, or check --task.");
    }
    return learner == Learner.FUSED
        ? FusedLearner.fit(problem, kernel, this)
        : MllibLearner.fit(problem, kernel, this);
  }
}
