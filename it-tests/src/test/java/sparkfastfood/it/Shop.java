package sparkfastfood.it;

import static sparkfastfood.it.LocalSpark.spark;

import java.util.stream.IntStream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableRegressor;

/** A table with every kind of column, and a label for every kind of model. */
final class Shop {
  static final String[] INPUTS = {"price", "size", "town", "day", "review", "tags"};

  private Shop() {}

  /**
   * The inputs are text, as a CSV file gives them. Each cell is a function of the row's number
   * alone.
   */
  static Dataset<Row> rows(int from, int to) {
    return spark()
        .range(from, to, 1, 1)
        .selectExpr(
            "id",
            "id * 0.7548776662D % 1 AS p",
            "id * 0.569840291D % 1 AS s",
            "pmod(hash(id), 7) AS t",
            "pmod(hash(id, 1), 2) AS g",
            "pmod(hash(id, 2), 1000) / 1000D AS u")
        .selectExpr("*", "sin(6 * p * s) + t / 7 + g + u / 5 - int(id % 5 = 0) AS y")
        .selectExpr(
            "concat('$', round(10 * p, 2)) AS price",
            "if(id % 23 = 0, '', string(round(s, 3))) AS size",
            "concat('town ', t) AS town",
            "date_format(date_add(date '2024-01-01', int(id % 300 + id div 1500)), 'd.M.yyyy') AS day",
            "concat('it was a ', if(g = 1, 'very good', 'rather poor'), ' buy for w', pmod(hash(id, 3), 90), ' and w', pmod(hash(id, 4), 90)) AS review",
            "concat('a', id % 5, ';b', id % 11, ';c', id % 13) AS tags",
            "1D + id % 3 AS years",
            "y - 1 AS gaussian",
            "floor(exp(y) * (1 + id % 3) * u) AS poisson",
            "exp(y) AS gamma",
            "if(u < 0.5, 0, exp(y)) AS tweedie",
            "if(y > 1.6, 'yes', 'no') AS binomial",
            "if(y > 2, 'high', if(y > 1.2, 'middle', 'low')) AS multinomial");
  }

  static TableRegressor regressor(String family) {
    return new TableRegressor()
        .setLabelCol(family)
        .setFamily(family)
        .setExposureCol(family.equals("poisson") ? "years" : "")
        .setInputCols(INPUTS)
        .setLowerCol("lower")
        .setUpperCol("upper")
        .setEffort("quick")
        .setNumComponents(32)
        .setCells("always")
        .setCellSize(100)
        .setNumPartitionings(1);
  }

  static TableClassifier classifier(String label) {
    return new TableClassifier()
        .setLabelCol(label)
        .setInputCols(INPUTS)
        .setEffort("quick")
        .setNumComponents(32)
        .setCells("always")
        .setCellSize(100)
        .setNumPartitionings(1);
  }

  /** Row by row: the probabilities, or the prediction and its interval. */
  static double[] outputs(Transformer model, Dataset<Row> rows) {
    Dataset<Row> out = model.transform(rows);
    return model instanceof TableClassificationModel
        ? LocalSpark.values(out, "probability")
        : out.select("prediction", "lower", "upper").collectAsList().stream()
            .flatMapToDouble(row -> IntStream.range(0, 3).mapToDouble(row::getDouble))
            .toArray();
  }
}
