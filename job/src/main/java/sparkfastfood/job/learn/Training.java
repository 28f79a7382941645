package sparkfastfood.job.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.storage.StorageLevel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.Encoding;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.Planner;
import sparkfastfood.kernel.KernelError;

/** One run of training: from planned columns to a pipeline and its score. */
public final class Training implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);
  private static final String LINEAR = Encoding.PREFIX + "linear";

  private final Planner.Plan plan;
  private final LabelSpec label;
  private final Dataset<Row> cleaned;
  private final PipelineModel encoder;
  private final Dataset<Row> training;
  private final Dataset<Row> test;

  /** Both data sets come from {@link Cleaner#labelled}. */
  public Training(Planner.Plan plan, Dataset<Row> trainingRows, Dataset<Row> testRows) {
    this.plan = plan;
    this.label = Objects.requireNonNull(plan.spec().label());
    this.cleaned = trainingRows;
    this.encoder = plan.encoding().fit(trainingRows);
    this.training = prepare(trainingRows);
    this.test = prepare(testRows);
  }

  /**
   * Kept on disk, spread over the cores, so that the file is parsed once and the heap stays free.
   */
  private Dataset<Row> prepare(Dataset<Row> rows) {
    Metadata classes =
        label.classes().isEmpty()
            ? Metadata.empty()
            : NominalAttribute.defaultAttr().withNumValues(label.classes().size()).toMetadata();
    Dataset<Row> prepared =
        encoder
            .transform(rows)
            .select(
                functions.col(Encoding.OUTPUT),
                functions.col(Cleaner.LABEL).as(Cleaner.LABEL, classes));
    int cores = rows.sparkSession().sparkContext().defaultParallelism();
    return (rows.javaRDD().getNumPartitions() < cores ? prepared.repartition(cores) : prepared)
        .persist(StorageLevel.DISK_ONLY());
  }

  /** Reads the test rows, so that a fault in them stops the job before it trains. */
  public long countTestRows() {
    return test.count();
  }

  public Fit fit(KernelOptions kernel, LearnerOptions learner) {
    return learner.fit(training, plan, kernel);
  }

  public Score score(Fit fit) {
    if (test.isEmpty()) {
      return Score.NONE;
    }
    LOG.info("Fitting a linear model to compare with");
    Dataset<Row> predicted = LinearBaseline.fit(training, plan, LINEAR).transform(test);
    for (Transformer stage : fit.stages()) {
      predicted = stage.transform(predicted);
    }
    return Score.of(
        predicted.select(
            Cleaner.LABEL,
            label.classes().isEmpty() ? plan.spec().predictionColumn() : Fit.CLASS,
            LINEAR),
        label.task());
  }

  public KernelError kernelError(Fit fit) {
    return fit.kernel().kernelError(training);
  }

  /** From raw columns to the prediction, which for classes is the label as it was typed. */
  public PipelineModel pipeline(Fit fit) {
    List<PipelineStage> stages = new ArrayList<>(List.of(encoder.stages()));
    stages.addAll(fit.stages());
    if (!label.classes().isEmpty()) {
      stages.add(
          new IndexToString()
              .setInputCol(Fit.CLASS)
              .setOutputCol(plan.spec().predictionColumn())
              .setLabels(label.classes().toArray(String[]::new)));
    }
    return new Pipeline().setStages(stages.toArray(PipelineStage[]::new)).fit(cleaned);
  }

  @Override
  public void close() {
    training.unpersist();
    test.unpersist();
  }
}
