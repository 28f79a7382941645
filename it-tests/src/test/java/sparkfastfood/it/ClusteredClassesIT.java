package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.TableClassifier;

/**
 * A table like that of letter recognition: 26 classes in six fonts each, and a dozen small
 * integers.
 */
class ClusteredClassesIT {
  private static final int WIDTH = 12;
  private static final int FONTS = 6;

  private static List<Row> letters(int count, long seed) {
    Random law = new Random(0);
    double[][] centres = new double[26 * FONTS][WIDTH];
    for (int letter = 0; letter < 26; letter++) {
      double[] mean = DoubleStream.generate(law::nextGaussian).limit(WIDTH).toArray();
      for (int font = 0; font < FONTS; font++) {
        Arrays.setAll(centres[FONTS * letter + font], i -> mean[i] + 0.9 * law.nextGaussian());
      }
    }
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    while (rows.size() < count) {
      int cluster = random.nextInt(centres.length);
      Object[] values = new Object[WIDTH + 1];
      for (int i = 0; i < WIDTH; i++) {
        values[i] =
            (int) Math.round(7.5 + 1.6 * (centres[cluster][i] + 0.5 * random.nextGaussian()));
      }
      values[WIDTH] = "class " + (char) ('a' + cluster / FONTS);
      rows.add(RowFactory.create(values));
    }
    return rows;
  }

  private static double distance(Row one, Row other) {
    return IntStream.range(0, WIDTH)
        .mapToDouble(i -> Math.pow(one.getInt(i) - other.getInt(i), 2))
        .sum();
  }

  @Test
  @Tag("simd")
  void theModelIsAsGoodAsTheNearestNeighbour() {
    StructType schema =
        StructType.fromDDL(
            IntStream.range(0, WIDTH)
                    .mapToObj(i -> "x" + i + " int, ")
                    .collect(Collectors.joining())
                + "label string");
    List<Row> train = letters(2900, 1);
    List<Row> test = letters(1000, 2);
    long neighbourErrors =
        test.stream()
            .filter(
                row ->
                    !Collections.min(
                            train, Comparator.comparingDouble(other -> distance(row, other)))
                        .get(WIDTH)
                        .equals(row.get(WIDTH)))
            .count();
    long errors =
        new TableClassifier()
            .setEffort("quick")
            .fit(LocalSpark.spark().createDataFrame(train, schema))
            .transform(LocalSpark.spark().createDataFrame(test, schema))
            .where("prediction <> label")
            .count();
    // Counts of rare errors have about their mean as their variance.
    assertTrue(
        errors < neighbourErrors + 2 * Math.sqrt(2.0 * neighbourErrors),
        errors + " against " + neighbourErrors);
  }
}
