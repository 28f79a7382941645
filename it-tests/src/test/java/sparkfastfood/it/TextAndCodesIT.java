package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.TablesInUseIT.mean;
import static sparkfastfood.it.TablesInUseIT.rmse;
import static sparkfastfood.it.TablesInUseIT.table;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** The table estimators on words, lists and codes. */
@Tag("simd")
class TextAndCodesIT {
  private static final String FILLER =
      "concat_ws(' ', transform(sequence(1, 12), i -> translate(string(1000 + pmod(hash(id, i), 3000)), '0123456789', 'aeioubdkmt')))";

  private static String kind(FittedTable<?> model, String column) {
    return model.summary().columns().stream()
        .filter(own -> own.name().equals(column))
        .findFirst()
        .orElseThrow()
        .kind();
  }

  @Test
  void wordsAndTheirPairsAreLearned() {
    String[] columns = {
      "pmod(hash(id), 4) AS _",
      "concat("
          + FILLER
          + ", element_at(array(' was good, not bad', ' was bad, not good', ' great', ' awful'), _ + 1)) AS review",
      "if(_ % 2 = 0, 'yes', 'no') AS label"
    };
    TableClassificationModel model = new TableClassifier().fit(table(0, 1200, columns));
    assertEquals("text", kind(model, "review"));
    assertTrue(mean(model.transform(table(1200, 1700, columns)), "prediction = label") > 0.98);
    assertTrue(model.columnImportances().get("review") > 0.9);
    assertTrue(
        model.summary().tokens().stream()
            .anyMatch(token -> token.token().equals("awful") && token.effect() < 0),
        model.summary().tokens().toString());
  }

  @Test
  void aScriptWithoutSpacesIsLearned() {
    String[] columns = {
      "concat_ws('', transform(sequence(1, 14), i -> substr('的一是在不了有和人这中大为上个国我以要他时来用们生到作地于出就分对成会可主发年动同工也能下过子说产种面而方后多定行学法所民得经', 1 + pmod(hash(id, i), 60), 1))) AS _",
      "concat(_, if(id % 2 = 0, '优秀', '糟糕'), reverse(_)) AS review",
      "id % 2 + 0.1 * e AS label"
    };
    assertTrue(
        rmse(new TableRegressor().fit(table(0, 800, columns)), table(800, 1200, columns)) < 0.13);
  }

  @ParameterizedTest
  @ValueSource(strings = {"concat_ws('|', _)", "_"})
  void theItemsOfAListOrAnArrayAddUp(String tags) {
    String[] columns = {
      "filter(transform(sequence(0, 19), i -> concat('tag', i)), t -> pmod(hash(id, t), 5) = 0) AS _",
      tags + " AS tags",
      "aggregate(_, 0.1 * e, (sum, t) -> sum + sin(int(substr(t, 4)))) AS label"
    };
    TableRegressionModel model = new TableRegressor().fit(table(0, 900, columns));
    assertEquals("list", kind(model, "tags"));
    assertTrue(rmse(model, table(900, 1400, columns)) < 0.125);
  }

  @ParameterizedTest
  @ValueSource(strings = {"concat('shop ', _)", "concat('90071992547409930', 100 + _)"})
  void oneColumnOfManyCodesIsEnough(String code) {
    String[] columns = {
      "pmod(hash(id), 300) AS _", code + " AS code", "sin(_ * _) + 0.05 * e AS label"
    };
    // With 13 rows to each code, its mean adds a thirteenth to the noise's variance.
    assertTrue(
        rmse(
                new TableRegressor().fit(table(0, 4000, columns).drop("x")),
                table(4000, 5000, columns))
            < 0.065);
  }

  @Test
  void aPairOfCodesIsLearnedWhereNeitherTellsAnything() {
    String[] columns = {
      "concat('u', pmod(hash(id), 25)) AS role",
      "concat('r', pmod(hash(id, 1), 25)) AS resource",
      "pmod(hash(role, resource), 2) + 0.1 * e AS label"
    };
    assertTrue(
        rmse(
                new TableRegressor().setStructure("additive").fit(table(0, 6000, columns)),
                table(6000, 7000, columns))
            < 0.13);
  }

  @Test
  void textThatIsNoiseCostsLittleAndTheScoreStaysHonest() {
    String[] columns = {FILLER + " AS remark", "uuid() AS serial", "sin(6 * x) + 0.5 * e AS label"};
    Dataset<Row> data = table(0, 3000, columns);
    Dataset<Row> fresh = table(3000, 9000, columns);
    TableRegressionModel model = new TableRegressor().fit(data);
    assertEquals("unused", kind(model, "serial"));
    assertEquals(
        1,
        rmse(model, fresh) / rmse(new TableRegressor().fit(data.select("x", "label")), fresh),
        0.02);
    assertEquals(
        rmse(model, fresh),
        model.summary().scores().get("rmse"),
        4 * 0.5 / Math.sqrt(2.0 * model.summary().validations().get(0).rows()));
  }
}
