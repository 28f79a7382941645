package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.ml.SparkValues;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.serve.Predictor;
import sparkfastfood.table.text.ValueText;

/**
 * A value of any type means the same to transform and to the export, typed or as text, in a session
 * whose zone is not the JVM's.
 */
class ValueParityIT {
  private static TableRegressionModel model;
  private static Predictor predictor;

  private static SparkSession session(boolean javaTime) {
    SparkSession session = LocalSpark.spark().newSession();
    session.conf().set("spark.sql.session.timeZone", EveryType.ZONE.getId());
    session.conf().set("spark.sql.datetime.java8API.enabled", javaTime);
    return session;
  }

  @BeforeAll
  static void fit(@TempDir Path folder) throws IOException {
    model =
        new TableRegressor()
            .setLabelCol("y")
            .setExcludeCols("id")
            .setCategoricalCols(EveryType.categorical())
            .setStructure("linear")
            .setEffort("quick")
            .fit(EveryType.rows(session(false), 700, 0, 1));
    model.export(folder.resolve("model.zip").toString());
    predictor = Predictor.load(folder.resolve("model.zip"));
  }

  /** Otherwise the paths could agree by all ignoring a column. */
  @Test
  void everyColumnIsLearnedFrom() {
    Map<String, Double> importances = model.columnImportances();
    assertEquals(EveryType.rows(session(true), 1, 0, 1).columns().length - 2, importances.size());
    assertTrue(
        Collections.min(importances.values()) > 0.25 / importances.size(), importances.toString());
  }

  @ParameterizedTest
  @CsvSource({"2, false", "3, true"})
  void allPathsAgree(long seed, boolean javaTime) {
    Dataset<Row> data = EveryType.rows(session(javaTime), 150, 0.25, seed);
    double[] expected = LocalSpark.values(model.transform(data), "prediction");
    List<Row> rows = data.collectAsList();
    List<String> inputs = predictor.columns();
    List<Row> texts = new ArrayList<>();
    for (int r = 0; r < rows.size(); r++) {
      Map<String, Object> typed = asMap(rows.get(r));
      assertEquals(expected[r], predictor.predict(typed), 1e-9, typed.toString());
      Row site = rows.get(r).getAs("site");
      typed.put("site.a", site == null ? null : site.get(0));
      Map<String, String> written = new LinkedHashMap<>();
      inputs.forEach(
          name -> written.put(name, ValueText.of(SparkValues.of(typed.get(name)), EveryType.ZONE)));
      assertEquals(expected[r], predictor.predict(written), 1e-9, written.toString());
      texts.add(RowFactory.create(written.values().toArray()));
    }
    StructType strings =
        new StructType(
            inputs.stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    assertArrayEquals(
        expected,
        LocalSpark.values(
            model.transform(LocalSpark.spark().createDataFrame(texts, strings)), "prediction"),
        1e-9);
  }

  /**
   * As a service would hold the row: with Java's collections, and without the library's conversion.
   */
  private static Map<String, Object> asMap(Row row) {
    Map<String, Object> values = new HashMap<>();
    for (int c = 0; c < row.length(); c++) {
      StructField field = row.schema().fields()[c];
      Object value = row.get(c);
      if (value != null && field.dataType() instanceof ArrayType array) {
        value =
            array.elementType() instanceof ArrayType
                ? row.getList(c).stream().map(inner -> RowFactory.create(inner).getList(0)).toList()
                : row.getList(c);
      } else if (value != null && field.dataType() instanceof MapType) {
        value = row.getJavaMap(c);
      }
      values.put(field.name(), value instanceof Row struct ? asMap(struct) : value);
    }
    return values;
  }
}
