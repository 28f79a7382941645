package sparkfastfood.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.ml.TableSummary;
import sparkfastfood.ml.TopKParams;
import sparkfastfood.table.text.Figures;

/** The flags that say which columns predict adds, and those columns. */
final class PredictionColumns {
  private static final Logger LOG = LoggerFactory.getLogger(PredictionColumns.class);
  private static final int REASONS = 3;

  @Option(names = "--probabilities", description = "Adds every class's probability.")
  boolean probabilities;

  @Option(
      names = "--top",
      paramLabel = "K",
      description = "Adds the K likeliest classes, each with its probability.")
  @Nullable Integer top;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description = "Predicts the positive class from this probability on.")
  @Nullable Double threshold;

  @Option(
      names = "--interval",
      description = "Adds the ends of a regression's interval, as lower and upper.")
  boolean interval;

  @Option(
      names = "--coverage",
      paramLabel = "X",
      description = "The share of labels that the intervals should hold. Default: 0.95.")
  @Nullable Double coverage;

  @Option(
      names = "--explain",
      description = "Adds the three columns that move each prediction most, and by how much.")
  boolean explain;

  private boolean wantsInterval() {
    return interval || coverage != null;
  }

  /** Sets the model's Params, so that it computes what is wanted. */
  void request(SavedModel saved, String folder) {
    FittedTable<?> model = saved.table().orElse(null);
    if (model == null && (explain || threshold != null)) {
      throw new BadInputException(
          "The model at %s is made of the separate stages, so it takes neither --explain nor --threshold. Train it again with the default model.",
          folder);
    }
    TableRegressor checked =
        coverage == null ? new TableRegressor() : new TableRegressor().setCoverage(coverage);
    if (wantsInterval() && model instanceof TableRegressionModel regression) {
      regression
          .setLowerCol(OwnColumns.LOWER)
          .setUpperCol(OwnColumns.UPPER)
          .setCoverage(checked.getCoverage());
    }
    if (threshold != null) {
      if (!(model instanceof TableClassificationModel classifier)
          || classifier.classes().size() != 2) {
        throw new BadInputException(
            "The model at %s does not tell two classes apart. Drop --threshold.", folder);
      }
      classifier.setThreshold(threshold);
      LOG.info(
          "Predicting {} from a probability of {} on",
          BadInputException.quote(classifier.classes().get(classifier.summary().positiveClass())),
          threshold);
    }
    if (top != null) {
      requestTop(saved, top, folder);
    }
    if (explain && model != null) {
      model.setContributionsCol(OwnColumns.CONTRIBUTIONS);
      LOG.info("The contributions are to {}.", scale(model.summary()));
    }
  }

  private static void requestTop(SavedModel saved, int count, String folder) {
    TopKParams classifier =
        Stream.of(saved.pipeline().stages())
            .filter(TopKParams.class::isInstance)
            .map(TopKParams.class::cast)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The model at %s gives no probabilities: only a classifier of the fused learner does. Drop --top.",
                        folder));
    classifier.set(classifier.topK(), count);
    classifier.set(classifier.topKCol(), OwnColumns.TOP);
  }

  /** The separate stages give a class by its position. */
  private static Column className(SavedModel saved, LabelSpec label, Column given) {
    Column names = functions.lit(label.classes().toArray(String[]::new));
    return label.spelled(
        saved.table().isPresent()
            ? given
            : functions.get(names, given.cast(DataTypes.IntegerType)));
  }

  private static String scale(TableSummary summary) {
    String what =
        switch (summary.family()) {
          case "gaussian" -> "the prediction";
          case "binomial" ->
              "the log odds of "
                  + BadInputException.quote(summary.classes().get(summary.positiveClass()));
          case "multinomial" -> "the log odds of the predicted class";
          default -> "the logarithm of the prediction";
        };
    return what
        + (summary.classes().size() > 2
            ? ""
            : ", from a base value of " + Figures.number(summary.baseValues()[0]));
  }

  /** By the names that they would like, given the columns that the model has computed. */
  Map<String, Column> of(SavedModel saved, List<String> computed, String folder) {
    LabelSpec label = Objects.requireNonNull(saved.spec().label());
    if (probabilities && !computed.contains(OwnColumns.PROBABILITIES)) {
      throw new BadInputException(
          "The model at %s gives no probabilities: only a classifier of the fused learner does. Drop --probabilities.",
          folder);
    }
    if (wantsInterval()
        && !computed.contains(OwnColumns.VARIANCE)
        && !computed.contains(OwnColumns.LOWER)) {
      throw new BadInputException(
          "The model at %s gives no intervals. Drop --interval, or for a regression train it again with the fused learner.",
          folder);
    }
    Map<String, Column> outputs = new LinkedHashMap<>();
    Column prediction = functions.col(saved.spec().predictionColumn());
    outputs.put("prediction", label.spelled(prediction));
    if (computed.contains(OwnColumns.PROBABILITIES)) {
      UDF1<@Nullable Vector, double @Nullable []> toArray =
          vector -> vector == null ? null : vector.toArray();
      Column all =
          functions
              .udf(toArray, DataTypes.createArrayType(DataTypes.DoubleType))
              .apply(functions.col(OwnColumns.PROBABILITIES));
      outputs.put(
          "probability",
          threshold == null
              ? functions.array_max(all)
              : ofPredicted(all, saved.table().orElseThrow().summary().positiveClass(), threshold));
      for (int k = 0; probabilities && k < label.classes().size(); k++) {
        outputs.put("probability_" + label.classes().get(k), all.getItem(k));
      }
    }
    for (int i = 0; top != null && i < Math.min(top, label.classes().size()); i++) {
      Column ranked = functions.get(functions.col(OwnColumns.TOP), functions.lit(i));
      outputs.put("top_" + (i + 1), className(saved, label, ranked.getField("label")));
      outputs.put("top_" + (i + 1) + "_probability", ranked.getField("probability"));
    }
    if (wantsInterval()) {
      boolean conformal = computed.contains(OwnColumns.LOWER);
      Column reach =
          functions
              .sqrt(functions.col(OwnColumns.VARIANCE))
              .multiply(
                  coverage == null
                      ? 1.96
                      : new NormalDistribution().inverseCumulativeProbability((1 + coverage) / 2));
      outputs.put(
          "lower",
          label.spelled(conformal ? functions.col(OwnColumns.LOWER) : prediction.minus(reach)));
      outputs.put(
          "upper",
          label.spelled(conformal ? functions.col(OwnColumns.UPPER) : prediction.plus(reach)));
    }
    Column ranked =
        functions.expr(
            "array_sort(transform(filter(map_entries(%s), e -> e.value != 0), e -> struct(-abs(e.value) as size, e.key as reason, e.value as contribution)))"
                .formatted(OwnColumns.CONTRIBUTIONS));
    for (int i = 0; explain && i < Math.min(REASONS, saved.spec().inputs().size()); i++) {
      Column leading = functions.get(ranked, functions.lit(i));
      outputs.put("reason_" + (i + 1), leading.getField("reason"));
      outputs.put("contribution_" + (i + 1), leading.getField("contribution"));
    }
    return outputs;
  }

  private static Column ofPredicted(Column all, int positive, double from) {
    return functions
        .when(all.getItem(positive).geq(from), all.getItem(positive))
        .otherwise(all.getItem(1 - positive));
  }
}
