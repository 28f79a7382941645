package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.serve.Predictor;

/** Why a row got its prediction. */
@Tag("simd")
class ContributionsIT {
  @TempDir Path folder;

  /** Independent standard normal inputs a, b and c, and one that never varies. */
  private static Dataset<Row> table(String label) {
    return spark()
        .range(0, 2000, 1, 1)
        .selectExpr("randn(1) AS a", "randn(2) AS b", "randn(3) AS c", "7 AS unused")
        .selectExpr("*", label + " AS label");
  }

  private Predictor served(FittedTable<?> model) throws IOException {
    model.export(folder + "/model");
    return Predictor.load(folder.resolve("model"));
  }

  /** Four standard errors of a mean over the background's 16 rows. */
  private static double error(double deviation) {
    return 4 * deviation / Math.sqrt(16);
  }

  @Test
  void anAdditiveFunctionGivesEachColumnItsOwnTerm() throws IOException {
    Predictor predictor =
        served(
            new TableRegressor().setEffort("quick").fit(table("2 * a + sin(b) + 0.01 * randn(4)")));
    Map<String, Double> one = predictor.contributions(Map.of("a", 1.5, "b", -1, "c", 1));
    Map<String, Double> other = predictor.contributions(Map.of("a", -0.5, "b", 1, "c", -1));
    assertEquals(3, one.get("a"), error(2));
    assertEquals(Math.sin(-1), one.get("b"), error(0.66));
    // Between two rows the background's means cancel, which leaves only the fit's error.
    assertEquals(4, one.get("a") - other.get("a"), 0.02);
    assertEquals(2 * Math.sin(-1), one.get("b") - other.get("b"), 0.02);
    assertEquals(0, one.get("c"), 0.01);
    assertEquals(0, one.get("unused"));
  }

  @Test
  void aProductIsSharedEqually() throws IOException {
    Predictor predictor =
        served(new TableRegressor().setEffort("quick").fit(table("a * b + 0.01 * randn(4)")));
    // From a background row (u, v), a gets (a - u)(b + v) / 2, whose mean is ab / 2 and variance
    // (a² + b² + 1) / 4.
    Map<String, Double> both = predictor.contributions(Map.of("a", 1.5, "b", 1.5, "c", 0));
    for (String column : List.of("a", "b")) {
      assertEquals(1.125, both.get(column), error(Math.sqrt(5.5 / 4)));
    }
    // In the mixed difference over four corners, all that depends on the background cancels.
    double mixed = 0;
    for (int a : new int[] {-1, 1}) {
      for (int b : new int[] {-1, 1}) {
        mixed += a * b * predictor.contributions(Map.of("a", a, "b", b, "c", 0)).get("a") / 4;
      }
    }
    assertEquals(0.5, mixed, 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "gamma", "binomial"})
  void theyAddUpOnTheLinksScale(String family) throws IOException {
    Dataset<Row> data = Shop.rows(0, 300);
    FittedTable<?> model =
        family.equals("binomial")
            ? Shop.classifier(family).fit(data)
            : Shop.regressor(family).fit(data);
    model.setContributionsCol("why");
    Predictor predictor = served(model);
    for (Row row : model.transform(Shop.rows(300, 310)).collectAsList()) {
      Map<String, Double> why = row.getJavaMap(row.fieldIndex("why"));
      double linked;
      if (family.equals("binomial")) {
        double chance = row.<Vector>getAs("probability").apply(model.summary().positiveClass());
        linked =
            Math.log(
                chance
                    / row.<Vector>getAs("probability").apply(1 - model.summary().positiveClass()));
      } else {
        linked =
            family.equals("gamma")
                ? Math.log(row.<Double>getAs("prediction"))
                : row.<Double>getAs("prediction");
      }
      assertEquals(
          linked,
          predictor.baseValue() + why.values().stream().mapToDouble(Double::doubleValue).sum(),
          1e-6 * Math.max(1, Math.abs(linked)));
      assertEquals(
          why,
          predictor.contributions(
              Stream.of(Shop.INPUTS).collect(Collectors.toMap(name -> name, row::<String>getAs))));
    }
  }
}
