package sparkfastfood.it;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.assertRefused;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableClassifier;

/** Classes keep their value and type, and their probabilities can be found. */
class ClassesIT {
  /**
   * Rows in which the input {@code a} gives away k, from 0 to 2, and the label is an expression of
   * k.
   */
  private static Dataset<Row> rows(String label) {
    SparkSession session = LocalSpark.spark().newSession();
    session.conf().set("spark.sql.session.timeZone", EveryType.ZONE.getId());
    return session
        .range(0, 90, 1, 1)
        .selectExpr("id", "cast(id % 3 as int) as k")
        .selectExpr("concat('t', k) as a", "id % 7 / 7 as b", label + " as label");
  }

  private static TableClassifier classifier() {
    return new TableClassifier().setStructure("linear").setEffort("quick");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      1152921504606846977 + k                                 | bigint
      cast(k / 10 as float)                                   | double
      cast(k as decimal(38,10))                               | double
      cast(concat('1.00000000000000000', k) as decimal(38,18)) | decimal(38,18)
      timestamp_seconds(1712413800 + 1800 * k)                | timestamp
      make_dt_interval(0, -k, -30)                            | interval day to second
      make_ym_interval(k, -1)                                 | interval year to month
      """)
  void predictionsEqualTheirLabels(String label, String type) {
    Dataset<Row> out = classifier().setTopKCol("top").fit(rows(label)).transform(rows(label));
    assertEquals(type, out.schema().apply("prediction").dataType().simpleString());
    assertEquals(90, out.where("prediction = label and top[0].label = label").count());
  }

  @Test
  void numClassesGivesMllibTheRightLogLoss() {
    Dataset<Row> data = rows("array(0, 2, 3, 4)[k]");
    TableClassificationModel model = classifier().fit(data);
    assertEquals(List.of("0", "2", "3"), model.classes());
    assertEquals(model.classes(), names(model.transform(data)));
    double[] released = LocalSpark.values(model.transform(data), "probability");
    double expected =
        IntStream.range(0, 90)
            .mapToDouble(r -> -Math.log(released[3 * r + r % 3]))
            .average()
            .orElseThrow();
    MulticlassClassificationEvaluator logLoss =
        new MulticlassClassificationEvaluator().setMetricName("logLoss");
    assertEquals(expected, logLoss.evaluate(model.setNumClasses(5).transform(data)), 1e-9);
    assertEquals(List.of("0", "1", "2", "3", "4"), names(model.transform(data)));
    // A class that the fold lacked has probability 0, which the evaluator clips.
    assertEquals(-Math.log(1e-15), logLoss.evaluate(model.transform(rows("4"))), 1e-9);
    assertRefused(() -> model.setNumClasses(3).transform(data), "'3'", "numClasses");
  }

  private static List<String> names(Dataset<Row> out) {
    return Stream.of(
            AttributeGroup.fromStructField(out.schema().apply("probability")).attributes().get())
        .map(attribute -> attribute.name().get())
        .toList();
  }

  @Test
  void bothClassifiersListTheLikeliestClasses() {
    Dataset<Row> data = rows("k").withColumn("features", expr("array(label + b, b)"));
    Dataset<Row> vectors =
        new FastfoodClassifier()
            .setNumComponents(32)
            .setSigma(1)
            .setRegParam(0.01)
            .setTopKCol("top")
            .fit(data)
            .setTopK(2)
            .transform(data);
    Dataset<Row> table = classifier().setTopK(2).setTopKCol("top").fit(data).transform(data);
    for (Dataset<Row> out : List.of(vectors, table)) {
      assertEquals(List.of("0", "1", "2"), names(out));
      for (Row row : out.select("probability", "top").collectAsList()) {
        Vector all = row.getAs(0);
        assertEquals(
            IntStream.range(0, 3)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -all.apply(k)))
                .limit(2)
                .map(k -> RowFactory.create((double) k, all.apply(k)))
                .toList(),
            List.copyOf(row.getList(1)));
      }
    }
  }

  @Test
  void tooManyDeclaredClassesAreRefusedBeforeAnyJob() throws Throwable {
    Dataset<Row> data =
        LocalSpark.disc(10, 1)
            .withMetadata(
                "label", NominalAttribute.defaultAttr().withNumValues(10_001).toMetadata());
    assertEquals(
        0,
        LocalSpark.jobsStartedBy(
            () -> assertRefused(() -> new FastfoodClassifier().fit(data), "limit of 10000")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"array(null, 0d, 1d)", "array(0d, null, 1d)"})
  void aNullLabelIsNotTakenForZero(String labels) {
    Dataset<Row> data =
        LocalSpark.spark()
            .range(0, 300, 1, 1)
            .selectExpr(
                "concat('town', id % 2) as town", labels + "[cast(id / 100 as int)] as label");
    TableClassificationModel model = classifier().fit(data);
    assertEquals(100, model.summary().skippedRows());
    // Taking the nulls for zeros gives 1/3, and the zeros for nulls 1.
    assertEquals(0.5, model.transform(data).first().<Vector>getAs("probability").apply(1), 0.05);
  }
}
