package sparkfastfood.serve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.model.FittedTables;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.VectorModel;
import sparkfastfood.model.saved.Export;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

class PredictorTest {
  private static final Map<String, Object> ROW = Map.of("a", 0.5, "b", -0.5, "town", "York");
  private static final FeatureMap<?> MAP =
      FeatureMap.draw(
          new MapSettings(
                  KernelType.RBF,
                  Map.of(),
                  ProjectionType.FASTFOOD,
                  Precision.DOUBLE,
                  3,
                  8,
                  1,
                  null)
              .withSigma(2),
          List.of());

  private static Predictor served(Export export) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    export.writeTo(bytes);
    return Predictor.load(new ByteArrayInputStream(bytes.toByteArray()));
  }

  private static Predictor served(TableModel model, double threshold) throws IOException {
    return served(new Export(model, new Export.Options(0.9, threshold)));
  }

  /** Doubles the second input and shifts the first. Its log odds are 1 + 3 times a feature. */
  private static Predictor onVectors(int classes, boolean logistic, double margin)
      throws IOException {
    LinearMap scales = LinearMap.ofScales(3, new int[] {1}, new double[] {2}, 1);
    double[][] coefficients = {{3, 0, 0, 0, 0, 0, 0, 0}};
    return served(
        new Export(
            new VectorModel(
                "x",
                List.of(new VectorModel.Scaler(scales, new double[] {-1, 0, 0})),
                new VectorModel.LinearScorer(
                    MAP, coefficients, new double[] {1}, classes, logistic, margin),
                new double[0])));
  }

  private static void assertRefused(Executable call, String... parts) {
    String message = assertThrows(RuntimeException.class, call).getMessage();
    assertTrue(Stream.of(parts).allMatch(message::contains), message);
  }

  @Test
  void aRegressionFindsTheFunctionAndItsIntervalsHoldIt() throws IOException {
    Predictor predictor = served(FittedTables.regression(), Double.NaN);
    double squares = 0;
    int held = 0;
    for (Object[] row : FittedTables.rows(200, 7)) {
      double truth = FittedTables.truth(row);
      squares += Math.pow(predictor.predict(FittedTables.asMap(row)) - truth, 2);
      Predictor.Interval interval = predictor.interval(FittedTables.asMap(row));
      held += interval.lower() < truth && truth < interval.upper() ? 1 : 0;
    }
    // The best additive model is off by 1. The intervals are for labels, which have noise as well.
    assertTrue(Math.sqrt(squares / 200) < 2 * FittedTables.NOISE, "Squares: " + squares);
    assertTrue(held >= 170, held + " held");
    assertEquals(
        predictor.predict(ROW),
        predictor.baseValue()
            + predictor.contributions(ROW).values().stream().mapToDouble(x -> x).sum(),
        1e-9);
    assertRefused(() -> predictor.classify(ROW), "regression");
    assertRefused(() -> predictor.interval(ROW, 1), "between 0 and 1");
    assertRefused(() -> predictor.predict(new double[2]), "not a single vector", "town");
  }

  @Test
  void aClassifierFollowsItsThreshold() throws IOException {
    Predictor predictor = served(FittedTables.twoClasses(), Double.NaN);
    Map<String, Object> high = Map.of("a", 0.9, "b", 0.9, "town", "Hull");
    double chance = predictor.probabilities(high).get("yes");
    assertEquals("yes", predictor.classify(high));
    assertEquals(1, predictor.predict(high));
    assertEquals("no", served(FittedTables.twoClasses(), (1 + chance) / 2).classify(high));
    assertRefused(() -> predictor.interval(ROW), "classifier");
    Predictor three = served(FittedTables.threeClasses(), Double.NaN);
    assertRefused(three::baseValue, "baseValue(class)");
    assertRefused(() -> three.baseValue("top"), "no class");
  }

  @Test
  void oddValuesAreCountedAndAStrictPredictorRefusesOddKeys() throws IOException {
    Predictor predictor = served(FittedTables.regression(), Double.NaN);
    Map<String, Object> odd = new HashMap<>(Map.of("A", "much", "town", "Atlantis"));
    assertTrue(Double.isFinite(predictor.predict(odd)));
    assertEquals(
        Map.of(
            "a", new Predictor.OddCells(0, 1, 0, 0),
            "b", new Predictor.OddCells(1, 0, 0, 0),
            "town", new Predictor.OddCells(0, 0, 1, 0)),
        predictor.oddCells());
    Predictor strict = SerializationUtils.roundtrip(predictor.strict());
    assertRefused(() -> strict.predict(odd), "b");
    odd.put("b", null);
    assertEquals(predictor.predict(odd), strict.predict(odd));
    odd.put("twon", "York");
    assertRefused(() -> strict.predict(odd), "twon");
  }

  @Test
  void itLoadsFromInsideAJar(@TempDir Path folder) throws IOException {
    Path jar = folder.resolve("service.jar");
    try (FileSystem files = FileSystems.newFileSystem(jar, Map.of("create", "true"));
        OutputStream out = Files.newOutputStream(files.getPath("/model.zip"))) {
      new Export(FittedTables.regression(), new Export.Options(0.9, Double.NaN)).writeTo(out);
    }
    try (FileSystem files = FileSystems.newFileSystem(jar)) {
      assertEquals(
          FittedTables.regression().function().predict(FittedTables.parse(0.5, -0.5, "York"))[0],
          Predictor.load(files.getPath("/model.zip")).predict(ROW));
    }
    assertRefused(() -> Predictor.load(folder), "is a folder");
    assertRefused(() -> Predictor.load((InputStream) null), "resource");
  }

  @Test
  void everyFormOfAVectorGivesTheFormulasValue() throws IOException {
    double score = 1 + 3 * MAP.transform(null, new double[] {-1, 1, 0})[0];
    Predictor regression = onVectors(0, false, 0);
    assertEquals(score, regression.predict(new double[] {0, 0.5, 0}), 1e-12);
    assertEquals(score, regression.predict(3, new int[] {1}, new double[] {0.5}), 1e-12);
    assertEquals(score, regression.predict(Map.of("X", new float[] {0, 0.5f, 0})), 1e-12);
    assertEquals(score, regression.strict().predict(Map.of("x", List.of(0, 0.5, 0))), 1e-12);

    double[] dense = {0, 0.5, 0};
    assertEquals(
        1 / (1 + Math.exp(-score)), onVectors(2, true, 0).probabilities(dense).get("1"), 1e-12);
    assertEquals("1", onVectors(2, false, score - 0.01).classify(dense));
    assertEquals("0", onVectors(2, false, score + 0.01).classify(dense));
    assertArrayEquals(
        new double[] {-score, score},
        onVectors(2, false, 0).rawPrediction(Map.of("x", dense)),
        1e-12);
  }

  @Test
  void aBadVectorIsRefusedWithItsCause() throws IOException {
    Predictor predictor = onVectors(2, false, 0);
    assertRefused(() -> predictor.predict(new double[4]), "size 4", "3 is expected");
    assertRefused(() -> predictor.predict(new double[] {0, Double.NaN, 0}), "NaN", "1", "Impute");
    assertRefused(() -> predictor.predict(new double[] {0, 1e300, 0}), "Scale the inputs");
    assertRefused(() -> predictor.predict(3, new int[] {3}, new double[1]), "index 3", "0 to 2");
    assertRefused(() -> predictor.predict(3, new int[] {1, 1}, new double[2]), "ascending");
    assertRefused(() -> predictor.predict(3, new int[] {1}, new double[2]), "one value for each");
    assertRefused(() -> predictor.predict(Map.of("y", new double[3])), "no vector", "x");
    assertRefused(() -> predictor.strict().predict(Map.of("x", new double[3], "id", 1)), "id");
    assertRefused(() -> predictor.probabilities(new double[3]), "no probabilities");
    assertRefused(() -> predictor.contributions(Map.of()), "TableRegressor");
  }
}
