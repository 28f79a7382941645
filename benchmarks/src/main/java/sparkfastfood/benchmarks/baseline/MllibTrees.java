package sparkfastfood.benchmarks.baseline;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.classification.GBTClassifier;
import org.apache.spark.ml.classification.RandomForestClassifier;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GBTRegressor;
import org.apache.spark.ml.regression.RandomForestRegressor;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;

/**
 * MLlib's tree ensembles on a table, at more than their default size. Arguments: what to divide the
 * number of trees by, and then for each table its name, training file, test file, label and task.
 */
public final class MllibTrees {
  private static final String LABEL = "indexed label";

  private MllibTrees() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      for (int at = 1; at < args.length; at += 5) {
        compare(spark, Integer.parseInt(args[0]), List.of(args).subList(at, at + 5));
      }
    }
  }

  private static void compare(SparkSession spark, int divisor, List<String> table) {
    boolean classes = table.get(4).equals("classification");
    Dataset<Row> training = read(spark, table.get(1));
    PipelineModel assembler = assembler(training, table.get(3), classes);
    Dataset<Row> rows =
        assembler.transform(training).select("features", LABEL).repartition(2).localCheckpoint();
    Dataset<Row> test = assembler.transform(read(spark, table.get(2)));
    // Boosting has 100 rounds of 32 leaves, as LightGBM's defaults have 100 of 31. It takes only
    // two classes.
    List<Predictor<?, ?, ?>> learners = new ArrayList<>();
    if (!classes) {
      learners.add(new GBTRegressor().setMaxIter(100 / divisor).setMaxBins(255));
      learners.add(
          new RandomForestRegressor().setNumTrees(50 / divisor).setMaxDepth(10).setMaxBins(64));
    } else {
      learners.add(
          new RandomForestClassifier().setNumTrees(50 / divisor).setMaxDepth(10).setMaxBins(64));
      if (rows.select(LABEL).distinct().count() == 2) {
        learners.add(new GBTClassifier().setMaxIter(100 / divisor).setMaxBins(255));
      }
    }
    Evaluator error =
        classes
            ? new MulticlassClassificationEvaluator()
                .setMetricName("hammingLoss")
                .setLabelCol(LABEL)
            : new RegressionEvaluator().setLabelCol(LABEL);
    for (Predictor<?, ?, ?> learner : learners) {
      learner.setLabelCol(LABEL);
      Results.Timed<Double> result =
          Results.time(() -> error.evaluate(learner.fit(rows).transform(test)));
      Results.print(
          "set",
          table.get(0),
          "learner",
          "MLlib",
          "model",
          learner.getClass().getSimpleName(),
          "error",
          result.value(),
          "seconds",
          result.seconds());
    }
  }

  private static Dataset<Row> read(SparkSession spark, String file) {
    Dataset<Row> data = spark.read().option("header", true).option("inferSchema", true).csv(file);
    data =
        data.toDF(
            Stream.of(data.columns()).map(name -> name.replace('.', '_')).toArray(String[]::new));
    for (StructField field : data.schema().fields()) {
      Column column = functions.col(field.name());
      if (!(field.dataType() instanceof NumericType)) {
        boolean date =
            data.where(column.cast("string").rlike("^\\d{4}-?\\d\\d-?\\d\\d")).limit(1).count() > 0;
        data =
            data.withColumn(
                field.name(),
                date
                    ? functions.regexp_replace(column.cast("string"), "\\D", "").cast("double")
                    : functions.coalesce(column.cast("string"), functions.lit("missing")));
      }
    }
    return data.na().fill(0);
  }

  private static PipelineModel assembler(Dataset<Row> training, String label, boolean classes) {
    Map<Boolean, List<String>> byIsText =
        Stream.of(training.columns())
            .filter(name -> !name.equals(label))
            .collect(
                Collectors.partitioningBy(
                    name -> training.schema().apply(name).dataType().equals(DataTypes.StringType)));
    String[] texts = Objects.requireNonNull(byIsText.get(true)).toArray(String[]::new);
    String[] indexed = Stream.of(texts).map(name -> name + " index").toArray(String[]::new);
    List<PipelineStage> stages = new ArrayList<>();
    if (texts.length > 0) {
      stages.add(
          new StringIndexer().setInputCols(texts).setOutputCols(indexed).setHandleInvalid("keep"));
    }
    stages.add(
        new VectorAssembler()
            .setInputCols(
                ArrayUtils.addAll(
                    indexed, Objects.requireNonNull(byIsText.get(false)).toArray(String[]::new)))
            .setOutputCol("features"));
    stages.add(
        classes
            ? new StringIndexer().setInputCol(label).setOutputCol(LABEL)
            : new SQLTransformer()
                .setStatement(
                    "SELECT *, double(`" + label + "`) AS `" + LABEL + "` FROM __THIS__"));
    return new Pipeline().setStages(stages.toArray(PipelineStage[]::new)).fit(training);
  }
}
