package sparkfastfood.job.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.MetricModel;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.Parcel;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Texts;

/** One run of training: from an encoder to a pipeline, its score and its explanation. */
public final class Training {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);

  /** The area under the curve is averaged over at most this many of the commonest classes. */
  private static final int RANKED_CLASSES = 20;

  private static final int SHOWN_EFFECTS = 6;
  private static final Set<String> POSITIVE = Set.of("1", "yes", "y", "true", "t", "+", "positive");

  /** Rows with a label, in the order of the encoder's inputs, and how many there are. */
  public record Rows(JavaRDD<TableRow> rows, Labelled.Counts counts) {
    /** Takes one pass, to count. */
    public static Rows of(Labelled picker, JavaRDD<RowCache.Numbered> rows, boolean training) {
      return new Rows(picker.rows(rows, training), picker.count(rows, training));
    }
  }

  private final TableSpec spec;
  private final List<String> classes;
  private final Rows training;
  private final TableEncoderModel encoder;
  private final @Nullable MetricModel metric;
  private final Fit fit;
  private final Dataset<Row> frame;
  private @Nullable Explanation explanation;

  /** Fits everything after the encoder. */
  public Training(
      TableSpec spec,
      Rows training,
      Dataset<Row> frame,
      TableEncoderModel encoder,
      KernelOptions kernel,
      LearnerOptions learner) {
    this.spec = spec;
    this.classes = Objects.requireNonNull(spec.label()).classes();
    this.training = training;
    this.frame = frame;
    this.encoder = encoder;
    Dataset<Row> encoded =
        encoder
            .transform(frame)
            .select(encoder.getOutputCol(), OwnColumns.LABEL, OwnColumns.WEIGHT);
    this.metric =
        spec.preparation() == Preparation.LEARNED
            ? learnMetric(encoded, !classes.isEmpty(), kernel)
            : null;
    Dataset<Row> rows = metric == null ? encoded : metric.transform(encoded);
    this.fit =
        learner.fit(
            new Problem(
                rows, spec, encoder.coder(), training.counts, metric != null && metric.isLearned()),
            kernel);
  }

  public static MetricModel learnMetric(
      Dataset<Row> encoded, boolean classes, KernelOptions kernel) {
    LOG.info("Learning which inputs matter");
    return kernel
        .configure(new MetricLearner())
        .setFeaturesCol(OwnColumns.ENCODED)
        .setLabelCol(OwnColumns.LABEL)
        .setWeightCol(OwnColumns.WEIGHT)
        .setOutputCol(OwnColumns.INPUTS)
        .setLabelType(classes ? "categorical" : "continuous")
        .fit(encoded);
  }

  public Fit fit() {
    return fit;
  }

  private List<Transformer> laterStages() {
    return Stream.concat(Stream.ofNullable(metric), fit.stages().stream()).toList();
  }

  /**
   * The class that the curves are for: of two, the one that says yes or else the rarer, and of more
   * the commonest.
   */
  public int positiveClass() {
    if (classes.size() != 2) {
      return commonest().findFirst().orElse(0);
    }
    OptionalInt named =
        IntStream.of(1, 0)
            .filter(k -> POSITIVE.contains(Texts.identity(classes.get(k))))
            .findFirst();
    return classes.stream().allMatch(CellParser::resemblesNumber)
        ? 1
        : named.orElse(training.counts.inClass(0) < training.counts.inClass(1) ? 0 : 1);
  }

  private IntStream commonest() {
    return IntStream.range(0, classes.size())
        .boxed()
        .sorted(Comparator.comparingLong(k -> -training.counts.inClass(k)))
        .mapToInt(Integer::intValue);
  }

  /**
   * The model's score and then the linear baseline's.
   *
   * @param reader the encoder, under the test file's spelling
   * @param plotted whether the report's points are wanted
   */
  public List<Score> score(Rows test, TableEncoderModel reader, boolean plotted) {
    if (test.counts.rows() == 0) {
      return List.of(Score.NONE, Score.NONE);
    }
    LOG.info("Scoring, beside a linear model");
    Predictor predictor = new Predictor(reader, laterStages());
    LinearBaseline baseline =
        LinearBaseline.fit(training.rows, byRange(encoder), training.counts, classes.size());
    TableEncoderModel ranges = byRange(reader);
    return List.of(
        score(test, predictor::open, predictor.givesProbabilities(), plotted),
        score(test, () -> new RowEncoder(ranges).andThen(baseline::predict), true, false));
  }

  private static TableEncoderModel byRange(TableEncoderModel encoder) {
    return encoder.copy(ParamMap.empty()).setScaling("range");
  }

  /** Makes, once for each task, what gives a row's outputs. */
  private interface Outputs extends Serializable {
    Function<@Nullable Object[], double[]> open();
  }

  private Score score(Rows test, Outputs outputs, boolean probabilities, boolean plotted) {
    Broadcast<Parcel<Outputs>> shared =
        new JavaSparkContext(test.rows.context()).broadcast(new Parcel<>(outputs));
    JavaRDD<double[]> rows =
        test.rows
            .mapPartitions(
                part -> {
                  Function<@Nullable Object[], double[]> predict = shared.value().value().open();
                  return IteratorUtils.transformedIterator(
                      part,
                      row ->
                          ArrayUtils.addAll(
                              new double[] {
                                (double) Objects.requireNonNull(row.label()), row.weight()
                              },
                              predict.apply(row.cells())));
                })
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      if (classes.isEmpty()) {
        return Score.ofRegression(rows, test.counts.rows(), plotted);
      }
      int[] ranked =
          (classes.size() == 2 ? IntStream.of(positiveClass()) : commonest())
              .filter(
                  k -> test.counts.inClass(k) > 0 && test.counts.inClass(k) < test.counts.rows())
              .limit(RANKED_CLASSES)
              .toArray();
      return Score.ofClasses(rows, classes.size(), ranked, probabilities, plotted);
    } finally {
      rows.unpersist(false);
    }
  }

  private Explanation explanation() {
    if (explanation == null) {
      explanation = new Explanation(new Predictor(encoder, laterStages()), training.rows);
    }
    return explanation;
  }

  /** By column, the largest first. */
  public Map<String, Double> importances() {
    List<TableCoder.Column> inputs = encoder.coder().inputs();
    return inputs.size() == 1
        ? Map.of(inputs.get(0).name(), 1.0)
        : metric != null ? metric.columnImportances() : explanation().importances();
  }

  public List<Explanation.Effect> effects(Map<String, Double> importances) {
    return importances.entrySet().stream()
        .filter(column -> column.getValue() >= 0.005)
        .limit(SHOWN_EFFECTS)
        .flatMap(column -> explanation().effect(column.getKey(), positiveClass()).stream())
        .toList();
  }

  public KernelError kernelError() {
    Dataset<Row> encoded = encoder.transform(frame);
    return fit.kernel().kernelError(metric == null ? encoded : metric.transform(encoded));
  }

  /** From raw columns to the prediction, which for classes is the label as it was typed. */
  public PipelineModel pipeline() {
    List<PipelineStage> stages = new ArrayList<>(List.of(encoder));
    stages.addAll(laterStages());
    if (!classes.isEmpty()) {
      stages.add(
          new IndexToString()
              .setInputCol(OwnColumns.CLASS)
              .setOutputCol(spec.predictionColumn())
              .setLabels(classes.toArray(String[]::new)));
    }
    // A column that is left out may be called prediction too.
    Column[] inputs =
        spec.inputNames().stream()
            .map(name -> functions.col(Columns.quoted(name)))
            .toArray(Column[]::new);
    return new Pipeline().setStages(stages.toArray(PipelineStage[]::new)).fit(frame.select(inputs));
  }
}
