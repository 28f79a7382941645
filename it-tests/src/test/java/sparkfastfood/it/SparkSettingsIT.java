package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.feature.HashingTF;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.TableRegressor;

/** The stages under settings and types that Spark allows. */
class SparkSettingsIT {
  private static final String ZONE = "spark.sql.session.timeZone";

  @AfterEach
  void restoreTheZone() {
    spark().conf().unset(ZONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"GMT+5:30", "Europe/Berlin"})
  void aTimeIsTheSameTypedOrAsText(String zone) {
    spark().conf().set(ZONE, zone);
    Dataset<Row> typed =
        spark().range(200).selectExpr("timestamp_seconds(1704067200 + id * 150001) AS at");
    Dataset<Row> text = typed.selectExpr("string(at) AS at");
    TableEncoderModel model = new TableEncoder().fit(typed);
    assertEquals(Map.of("at", "date"), model.columnKinds());
    assertArrayEquals(
        values(model.transform(typed), "features"), values(model.transform(text), "features"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"make_dt_interval(0, int(id % 40))", "make_ym_interval(0, int(id % 40))"})
  void anIntervalIsANumber(String interval) {
    Dataset<Row> data = spark().range(120).selectExpr(interval + " AS wait", "id % 40 AS plain");
    assertArrayEquals(
        values(
            new TableEncoder().setInputCols("plain").setScaling("range").fit(data).transform(data),
            "features"),
        values(
            new TableEncoder().setInputCols("wait").setScaling("range").fit(data).transform(data),
            "features"),
        1e-12);
  }

  @Test
  void aLabelInBackticksIsNoInput() {
    Dataset<Row> data = spark().range(60).selectExpr("rand(1) AS x", "rand(2) AS `net.price`");
    assertEquals(
        Set.of("x"),
        new TableEncoder().setLabelCol("`net.price`").fit(data).columnKinds().keySet());
    assertEquals(
        Set.of("x"),
        new TableRegressor()
            .setLabelCol("`net.price`")
            .setStructure("linear")
            .fit(data)
            .columnImportances()
            .keySet());
  }

  @Test
  void resultsMayBeUnlimited() {
    SparkConf settings = spark().sparkContext().conf();
    String limit = settings.get("spark.driver.maxResultSize");
    settings.set("spark.driver.maxResultSize", "-1");
    try {
      assertEquals(2, new Fastfood().fit(disc(30, 1)).numFeatures());
    } finally {
      settings.set("spark.driver.maxResultSize", limit);
    }
  }

  @Test
  void anInterruptEndsTheWorkOnTheDriver() throws Exception {
    Dataset<Row> data = disc(500, 1);
    CompletableFuture<Throwable> ended = new CompletableFuture<>();
    Thread fit =
        new Thread(
            () ->
                ended.complete(
                    assertThrows(
                        Exception.class, () -> new MetricLearner().setMaxIter(100_000).fit(data))));
    fit.setDaemon(true);
    fit.start();
    while (fit.isAlive()
        && Stream.of(fit.getStackTrace())
            .noneMatch(frame -> frame.getClassName().endsWith("MetricDescent"))) {
      Thread.sleep(20);
    }
    fit.interrupt();
    assertTrue(
        ExceptionUtils.getRootCauseMessage(ended.get(1, TimeUnit.MINUTES)).contains("interrupted"));
  }

  /** As dense rows these would take twice this JVM's heap. */
  @Test
  @Tag("simd")
  void hashedWordsStaySparseInADefaultFit() {
    Dataset<Row> data =
        new HashingTF()
            .setInputCol("words")
            .setOutputCol("features")
            .setNumFeatures(4000)
            .transform(
                spark()
                    .range(0, 70_000, 1, 2)
                    .selectExpr(
                        "transform(sequence(1, 12), i -> string(pmod(hash(id, i), if(i = 1, 2, 9000)))) AS words")
                    .selectExpr("words", "double(words[0]) AS label"));
    FastfoodRegressionModel model = new FastfoodRegressor().setNumComponents(256).fit(data);
    assertTrue(
        TablesInUseIT.mean(model.transform(data.limit(1000)), "pow(prediction - label, 2)") < 0.2);
  }
}
