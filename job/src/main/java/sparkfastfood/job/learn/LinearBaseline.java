package sparkfastfood.job.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.ml.rows.Parcel;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.QuasiNewton;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Loss;
import sparkfastfood.solver.problem.Task;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.TableRow;

/**
 * The linear model whose score shows what the kernel added. It takes inputs scaled by their range.
 *
 * @param weights a row for each class, or one for regression, with the intercept last
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LinearBaseline(double[][] weights, boolean regression) implements Serializable {
  /** Up to this width MLlib's normal equations are quick, even with no system BLAS. */
  private static final int NARROW = 256;

  private static final int MAX_ITERATIONS = 50;

  /**
   * Rows with this many values in all are fitted on the driver, sooner than MLlib would start its
   * jobs.
   */
  private static final long LOCAL_VALUES = 1 << 22;

  private static final int LOCAL_ITERATIONS = 150;

  static LinearBaseline fit(
      JavaRDD<TableRow> rows, TableEncoderModel encoder, Labelled.Counts counts, int classes) {
    Broadcast<Parcel<TableEncoderModel>> shared =
        new JavaSparkContext(rows.context()).broadcast(new Parcel<>(encoder));
    // Labels of any offset and scale become ones of about 1.
    double shift = classes == 0 ? counts.labelMean() : 0;
    double scale = classes == 0 ? counts.labelDeviation() : 1;
    JavaRDD<Example> examples =
        rows.mapPartitions(
            part -> {
              RowEncoder own = new RowEncoder(shared.value().value());
              return IteratorUtils.transformedIterator(
                  part,
                  row ->
                      new Example(
                          own.apply(row.cells()),
                          ((double) Objects.requireNonNull(row.label()) - shift) / scale,
                          row.weight()));
            });
    TableCoder coder = encoder.coder();
    double values =
        (double) counts.rows()
            * coder.inputs().stream().mapToDouble(TableCoder.Column::nonzeros).sum();
    double ridge = classes == 0 ? 1e-6 : 0.1 / (double) counts.rows();
    double[][] weights =
        values * Math.max(1, classes - 1) <= LOCAL_VALUES
                && (long) coder.width() * classes <= LOCAL_VALUES / 16
            ? fitHere(
                new Merging(2)
                    .aggregate(
                        examples, new ArrayList<>(), LinearBaseline::with, LinearBaseline::withAll),
                coder.width(),
                classes,
                ridge)
            : fitByMllib(examples, coder.width(), classes, ridge);
    for (double[] row : weights) {
      Arrays.setAll(row, i -> scale * row[i] + (i == row.length - 1 ? shift : 0));
    }
    return new LinearBaseline(weights, classes == 0);
  }

  private static ArrayList<Example> with(ArrayList<Example> list, Example example) {
    list.add(example);
    return list;
  }

  private static ArrayList<Example> withAll(ArrayList<Example> list, ArrayList<Example> more) {
    list.addAll(more);
    return list;
  }

  /** MLlib's objective: the penalty is on the weights of inputs with a deviation of 1. */
  private static double[][] fitHere(List<Example> examples, int width, int classes, double ridge) {
    double total = Example.totalWeight(examples);
    double[] means = new double[width];
    double[] scales = new double[width];
    for (Example example : examples) {
      for (int k = 0; k < example.row().values().length; k++) {
        double value = example.row().values()[k];
        means[example.row().index(k)] += value * example.weight() / total;
        scales[example.row().index(k)] += value * value * example.weight() / total;
      }
    }
    Arrays.setAll(
        scales,
        i ->
            scales[i] - means[i] * means[i] > 1e-14 * scales[i]
                ? 1 / Math.sqrt(scales[i] - means[i] * means[i])
                : 0);
    Task task =
        new Task(
            classes == 0 ? Loss.SQUARED : Loss.LOGISTIC,
            IntStream.range(0, classes).toArray(),
            0,
            1,
            true);
    Function<double[], double[][]> unscaled =
        point -> {
          double[][] rows = Matrices.rows(point, task.outputs(), width + 1);
          for (double[] row : rows) {
            for (int i = 0; i < width; i++) {
              row[i] *= scales[i];
              row[width] -= row[i] * means[i];
            }
          }
          return rows;
        };
    double[][] weights =
        unscaled.apply(
            QuasiNewton.minimise(
                (point, gradient) -> {
                  double value = loss(examples, task, unscaled.apply(point), total, gradient);
                  for (int at = 0; at < point.length; at += width + 1) {
                    for (int i = 0; i < width; i++) {
                      gradient[at + i] =
                          (gradient[at + i] - means[i] * gradient[at + width]) * scales[i]
                              + ridge * point[at + i];
                      value += ridge / 2 * point[at + i] * point[at + i];
                    }
                  }
                  return value;
                },
                new double[task.outputs() * (width + 1)],
                LOCAL_ITERATIONS,
                1e-7));
    return classes == 2 ? new double[][] {new double[width + 1], weights[0]} : weights;
  }

  private static double loss(
      List<Example> examples, Task task, double[][] weights, double total, double[] gradient) {
    double[] targets = new double[weights.length];
    double loss = 0;
    for (Example example : examples) {
      InputRow row = example.row();
      double[] slopes = scores(weights, row);
      task.targets(example.label(), targets);
      loss += example.weight() / total * task.loss().differentiate(slopes, targets);
      for (int c = 0, at = 0; c < slopes.length; c++, at += row.width() + 1) {
        double slope = slopes[c] * example.weight() / total;
        gradient[at + row.width()] += slope;
        for (int k = 0; k < row.values().length; k++) {
          gradient[at + row.index(k)] += slope * row.values()[k];
        }
      }
    }
    return loss;
  }

  private static double[][] fitByMllib(
      JavaRDD<Example> examples, int width, int classes, double ridge) {
    StructType schema =
        new StructType()
            .add(Columns.vectors("features", width))
            .add("weight", DataTypes.DoubleType)
            .add(
                Columns.numbers(
                    "label",
                    classes == 0
                        ? Metadata.empty()
                        : NominalAttribute.defaultAttr().withNumValues(classes).toMetadata()));
    Dataset<Row> data =
        SparkSession.active()
            .createDataFrame(
                examples.map(
                    example ->
                        RowFactory.create(
                            InputVectors.toVector(example.row()),
                            example.weight(),
                            example.label())),
                schema);
    if (classes == 0) {
      LinearRegressionModel model =
          new LinearRegression()
              .setSolver(width <= NARROW ? "normal" : "l-bfgs")
              .setRegParam(ridge)
              .setMaxIter(MAX_ITERATIONS)
              .setWeightCol("weight")
              .fit(data);
      return new double[][] {ArrayUtils.add(model.coefficients().toArray(), model.intercept())};
    }
    LogisticRegressionModel model =
        new LogisticRegression()
            .setRegParam(ridge)
            .setMaxIter(MAX_ITERATIONS)
            .setTol(1e-4)
            .setWeightCol("weight")
            .fit(data);
    double[][] weights = new double[classes][width + 1];
    int first = classes - model.coefficientMatrix().numRows();
    for (int c = first; c < classes; c++) {
      int row = c - first;
      Arrays.setAll(
          weights[c],
          i ->
              i == width
                  ? model.interceptVector().apply(row)
                  : model.coefficientMatrix().apply(row, i));
    }
    return weights;
  }

  private static double[] scores(double[][] weights, InputRow row) {
    double[] scores = new double[weights.length];
    for (int c = 0; c < scores.length; c++) {
      scores[c] = weights[c][row.width()];
      for (int k = 0; k < row.values().length; k++) {
        scores[c] += weights[c][row.index(k)] * row.values()[k];
      }
    }
    return scores;
  }

  /** The prediction, or each class's probability. */
  double[] predict(InputRow row) {
    double[] scores = scores(weights, row);
    if (!regression) {
      Loss.softmax(scores);
    }
    return scores;
  }
}
