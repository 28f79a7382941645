package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.table;
import static sparkfastfood.it.LocalSpark.values;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.MetricModel;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableEncoderModel;

class TableEncoderIT {
  private static Dataset<Row> rows(long count, String... columns) {
    return spark().range(0, count, 1, 2).selectExpr(columns);
  }

  private static List<Vector> encode(TableEncoderModel model, String column, String... cells) {
    return model
        .transform(
            spark()
                .sql(
                    "SELECT * FROM VALUES ("
                        + String.join("), (", cells)
                        + ") AS t("
                        + column
                        + ")"))
        .select("features")
        .collectAsList()
        .stream()
        .map(row -> (Vector) row.get(0))
        .toList();
  }

  @Test
  void aNumberIsScaledByItsQuartilesAndNoValueRunsAway() {
    TableEncoderModel model =
        new TableEncoder()
            .fit(rows(401, "CASE WHEN id = 400 THEN 1e300D ELSE double(id) END AS x"));
    List<Vector> found = encode(model, "x", "200D", "300D", "1e308D", "double('Infinity')", "NULL");
    assertEquals(0, found.get(0).apply(0), 0.01);
    assertEquals(0.5 / Math.sqrt(1 + 0.25 / 9), found.get(1).apply(0), 0.01);
    assertTrue(Vectors.norm(found.get(2), Double.POSITIVE_INFINITY) <= 3);
    assertEquals(found.get(4), found.get(3));
  }

  @Test
  void columnsAreRecognisedAndNameTheirValues() {
    Dataset<Row> data =
        rows(
            300,
            "id % 2 = 0 AS flag",
            "timestamp_seconds(1700000000 + id * 99991) AS stamp",
            "date_format(date_add(date '2024-01-01', int(id)), 'dd/MM/yyyy') AS day",
            "concat('$', id % 90, '.50') AS price",
            "concat('0', id % 7) AS code",
            "array(sin(id), cos(id)) AS pair",
            "'same' AS constant",
            "id % 5 AS forced",
            "id AS label");
    TableEncoderModel model = new TableEncoder().setCategoricalCols("forced").fit(data);
    assertEquals(
        Map.of(
            "flag",
            "category",
            "stamp",
            "date",
            "day",
            "date",
            "price",
            "number",
            "code",
            "category",
            "pair",
            "vector",
            "constant",
            "unused",
            "forced",
            "category"),
        model.columnKinds());
    Attribute[] attributes =
        AttributeGroup.fromStructField(model.transform(data).schema().apply("features"))
            .attributes()
            .get();
    assertEquals(model.numOutputs(), attributes.length);
    for (String column : List.of("flag", "stamp", "day", "price", "code", "pair", "forced")) {
      assertTrue(
          Stream.of(attributes).anyMatch(attribute -> attribute.name().get().startsWith(column)),
          column);
    }
  }

  @Test
  void theOrderOfDayAndMonthGoesWithTheModel() {
    TableEncoderModel model =
        new TableEncoder()
            .fit(
                rows(
                    300, "date_format(date_add(date '2024-01-01', int(id)), 'dd/MM/yyyy') AS day"));
    assertEquals(encode(model, "day", "date '2024-02-01'"), encode(model, "day", "'01/02/2024'"));
  }

  @Test
  void categoriesMatchAcrossSpellingsAndANewOneIsTheMean() {
    TableEncoderModel model =
        new TableEncoder().fit(rows(400, "array('Rosé', 'Rosé', 'red', '1')[int(id % 4)] AS kind"));
    List<Vector> found =
        encode(model, "kind", "'Rosé'", "' ROSE\u0301 '", "'1'", "'1.0'", "'red'", "'mauve'");
    assertEquals(found.get(0), found.get(1));
    assertEquals(found.get(2), found.get(3));
    assertArrayEquals(
        IntStream.range(0, model.numOutputs())
            .mapToDouble(
                i ->
                    found.get(0).apply(i) / 2 + (found.get(2).apply(i) + found.get(4).apply(i)) / 4)
            .toArray(),
        found.get(5).toArray(),
        1e-6);
  }

  private static double strongestCorrelation(TableEncoderModel model, Dataset<Row> data) {
    List<Row> rows = model.transform(data).select("features", "label").collectAsList();
    double[] labels = rows.stream().mapToDouble(row -> row.getDouble(1)).toArray();
    return IntStream.range(0, model.numOutputs())
        .mapToDouble(
            i ->
                new PearsonsCorrelation()
                    .correlation(
                        rows.stream().mapToDouble(row -> ((Vector) row.get(0)).apply(i)).toArray(),
                        labels))
        .filter(Double::isFinite)
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  /**
   * A correlation by chance has a deviation of 1/√20,000 = 0.007; a leak would give 1/√8 = 0.35.
   */
  @Test
  @Tag("slow")
  void rareCategoriesCarryTheirEffectButNotTheirOwnLabel() {
    Dataset<Row> signal =
        rows(
            20_000,
            "concat('city', id % 2500) AS city",
            "rand(1) AS x",
            "sin(id % 2500) + 0.1 * randn(2) AS label");
    TableEncoderModel model = new TableEncoder().setLabelCol("label").fit(signal);
    assertTrue(model.numOutputs() < 200 && strongestCorrelation(model, signal) > 0.9);
    assertArrayEquals(
        values(model.transform(signal.limit(20)), "features"),
        values(model.parent().fit(signal.repartition(13)).transform(signal.limit(20)), "features"),
        1e-6);
    Dataset<Row> noise = signal.withColumn("label", functions.randn(3));
    assertEquals(0, strongestCorrelation(model.parent().fit(noise), noise), 0.04);
  }

  @Test
  @Tag("simd")
  void eightHundredThousandCategoriesMakeABoundedModel() {
    TableEncoderModel model =
        new TableEncoder()
            .setLabelCol("label")
            .setCategoricalCols("user")
            .fit(
                rows(
                    1_600_000, "id % 800000 AS user", "rand(1) AS x", "sin(id % 800000) AS label"));
    assertTrue(model.numOutputs() < 200 && SerializationUtils.serialize(model).length < 20 << 20);
  }

  @Test
  @Tag("slow")
  void manyColumnsInOneUnitKeepTheirRelativeScale() {
    Dataset<Row> data =
        rows(
            100,
            IntStream.range(0, 130)
                .mapToObj(
                    i ->
                        (i == 0 ? "if(id = 7, 200, id % 4)" : "id * " + (2 * i + 1) + " % 101 * 2")
                            + " AS p"
                            + i)
                .toArray(String[]::new));
    List<Row> found =
        new TableEncoder().fit(data).transform(data.limit(4)).select("features").collectAsList();
    assertEquals(
        3.0 / 200,
        ((Vector) found.get(3).get(0)).apply(0) - ((Vector) found.get(0).get(0)).apply(0),
        1e-3);
  }

  @Test
  void wideSparseVectorsStaySparse() {
    Dataset<Row> data =
        table(
            IntStream.range(0, 50)
                .mapToObj(
                    i ->
                        RowFactory.create(
                            Vectors.sparse(
                                100_000, new int[] {i % 5, 9000 + i}, new double[] {i, 1}),
                            0.0))
                .toList());
    Vector encoded =
        new TableEncoder()
            .setOutputCol("out")
            .fit(data)
            .transform(data)
            .select("out")
            .collectAsList()
            .get(7)
            .getAs(0);
    assertEquals(List.of(100_000, 2), List.of(encoded.size(), encoded.numActives()));
  }

  @Test
  @Tag("slow")
  void theMetricNamesTheColumnsThatMatter() {
    Dataset<Row> data =
        rows(
                400,
                "rand(1) AS useful",
                "rand(2) AS useless",
                "concat('k', int(5 * rand(3))) AS kind")
            .selectExpr("*", "if(sin(9 * useful) > 0, 'up', 'down') AS label");
    PipelineModel model =
        new Pipeline()
            .setStages(new PipelineStage[] {new TableEncoder(), new MetricLearner().setMaxIter(30)})
            .fit(data);
    Map<String, Double> shares = ((MetricModel) model.stages()[1]).columnImportances();
    assertEquals(Set.of("useful", "useless", "kind"), shares.keySet());
    assertTrue(shares.get("useful") > 0.9, shares.toString());
  }
}
