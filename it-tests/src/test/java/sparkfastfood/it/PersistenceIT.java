package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.discRows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;
import sparkfastfood.ml.KernelModel;
import sparkfastfood.ml.KernelSetters;
import sparkfastfood.projection.ProjectionType;

class PersistenceIT {
  private static final Vector PROBE = Vectors.dense(0.3, -0.2);

  @TempDir Path folder;

  private Path save(Object stage, String name) throws IOException {
    ((MLWritable) stage).write().overwrite().save(folder.resolve(name).toString());
    return folder.resolve(name);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void stagesSaveAloneAndInPipelines(Stage stage) throws IOException {
    Estimator<?> estimator = stage.quick("kernel", "matern", "nu", 2.5);
    assertEquals(
        estimator.explainParams(),
        stage.loadEstimator(save(estimator, "estimator")).explainParams());

    Pipeline pipeline =
        Pipeline.load(
            save(new Pipeline().setStages(new PipelineStage[] {estimator}), "pipeline").toString());
    PipelineModel fitted = pipeline.fit(disc(50, 1));
    PipelineModel loaded = PipelineModel.load(save(fitted, "model").toString());
    assertEquals(estimator.uid(), loaded.stages()[0].uid());
    assertEquals(fitted.stages()[0].explainParams(), loaded.stages()[0].explainParams());
    assertEquals(
        fitted.transform(disc(5, 2)).collectAsList(), loaded.transform(disc(5, 2)).collectAsList());
    assertRefused(() -> fitted.save(folder.resolve("model").toString()), "already exists");
  }

  /**
   * Each pair learns the disc in both learners: a fit that ignored its inputs would be half wrong.
   */
  @ParameterizedTest
  @EnumSource
  @Tag("simd")
  void everyPairWorksInEveryStageAndSurvivesSaving(KernelType kernel) throws IOException {
    Dataset<Row> data = disc(150, 1);
    int turn = 0;
    for (ProjectionType projection : kernel.projections()) {
      for (Stage stage : Stage.values()) {
        // The precisions alternate, and start afresh with each projection since there are three
        // stages.
        Estimator<?> estimator =
            stage.with(
                "kernel",
                kernel.toString(),
                "projection",
                projection.toString(),
                "precision",
                turn++ % 2 == 0 ? "float" : "double");
        KernelSetters<?> setters = (KernelSetters<?>) estimator;
        switch (kernel) {
          case DOT_PRODUCT -> setters.setCoefficients(new double[] {1, 1, 1});
          case CUSTOM ->
              setters.setSpectrum(
                  (random, dimension) -> Math.sqrt(dimension) * (1 + random.nextDouble()));
          default -> {}
        }
        if (kernel.params().contains("sigma")) {
          setters.setSigma(0.7);
        }
        Model<?> model = estimator.fit(data);
        Model<?> loaded = stage.loadModel(save(model, "model"));
        assertArrayEquals(stage.local(model, PROBE), stage.local(loaded, PROBE));
        if (stage != Stage.TRANSFORMER) {
          long right =
              discRows(200, 2).stream()
                  .filter(
                      row -> {
                        double[] output = stage.local(loaded, (Vector) row.get(0));
                        return Math.abs(output[output.length - 1] - row.getDouble(1)) < 0.5;
                      })
                  .count();
          assertTrue(right > 160, projection + " in " + stage + ": " + right);
        }
      }
    }
  }

  @Test
  void aCustomSpectrumIsSavedAsItsRadii() throws IOException {
    Fastfood fastfood = new Fastfood().setSigma(1).setSpectrum((random, dimension) -> 0);
    FastfoodModel loaded = FastfoodModel.load(save(fastfood.fit(disc(5, 1)), "model").toString());
    assertEquals(1, loaded.transform(PROBE).dot(loaded.transform(Vectors.dense(9, 9))), 1e-12);
    assertRefused(() -> save(fastfood, "model"), "cannot be saved");
    assertEquals("custom", FastfoodModel.load(folder.resolve("model").toString()).getKernel());
    assertRefused(
        () -> fastfood.setSpectrum((random, dimension) -> -1).fit(disc(5, 1)), "radius -1");
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void aSpoiledModelIsRefusedWithTheCause(Stage stage) throws IOException {
    Path model = save(stage.quick().fit(disc(20, 1)), "model");
    Path data = model.resolve("data/part-00000.parquet");
    Path metadata = model.resolve("metadata/part-00000");
    byte[] bytes = Files.readAllBytes(data);
    String json = Files.readString(metadata);
    Files.delete(model.resolve("data/.part-00000.parquet.crc"));

    Files.write(data, Arrays.copyOf(bytes, bytes.length / 2));
    assertRefused(() -> stage.loadModel(model), "truncated");
    byte[] flipped = bytes.clone();
    flipped[bytes.length / 3] ^= 1;
    Files.write(data, flipped);
    assertRefused(() -> stage.loadModel(model), "damaged");
    Files.write(data, bytes);

    Files.writeString(metadata, json.substring(0, json.length() / 2));
    assertRefused(() -> stage.loadModel(model), "truncated");
    Files.writeString(metadata, json.replace("\"formatVersion\":4", "\"formatVersion\":5"));
    assertRefused(() -> stage.loadModel(model), "newer", "Upgrade");
    Files.writeString(metadata, json.replace("\"numComponents\":64", "\"numComponents\":-4"));
    assertRefused(() -> stage.loadModel(model), "damaged");
    Files.writeString(metadata, json);
    assertRefused(() -> stage.loadEstimator(model), "holds a");
    assertEquals(2, ((KernelModel) stage.loadModel(model)).numFeatures());
  }
}
