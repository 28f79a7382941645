package sparkfastfood.ml.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLWriter;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.NamedArrays;

/**
 * Saves a stage. The metadata has MLlib's fields, which Pipeline reads, but is written here because
 * MLlib's writer takes extra fields as json4s types, which differ between the Spark lines.
 */
public final class StageWriter extends MLWriter {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Params stage;
  private final @Nullable NamedArrays arrays;

  /** Refuses here, before {@code overwrite()} can delete anything. */
  public StageWriter(Params stage, @Nullable NamedArrays arrays) {
    if (stage.hasParam("spectrum") && stage.isSet(stage.getParam("spectrum"))) {
      throw new UnsupportedOperationException(
          "An estimator with a spectrum holds your code, so it cannot be saved. Save its fitted model, which holds only the radii.");
    }
    this.stage = stage;
    this.arrays = arrays;
  }

  /** Overrides Spark 4's method, by which Connect keeps models on the server's own disk. */
  public void saveToLocal(String path) throws IOException {
    save(new Path("file", null, new File(path).getAbsolutePath()).toString());
  }

  @Override
  public void saveImpl(String path) {
    SavedFolder folder = new SavedFolder(new Path(path), sc().hadoopConfiguration());
    try {
      ObjectNode metadata = metadata();
      if (arrays != null) {
        metadata.put("dataSha256", ArrayFile.write(arrays, folder));
        metadata.put("dataBytes", folder.files().getFileStatus(folder.data()).getLen());
      }
      // Last, so that a save cut short never looks whole.
      try (OutputStream out = folder.files().create(folder.metadata())) {
        out.write((metadata + "\n").getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "Could not save to " + path + ": " + failure.getMessage(), failure);
    }
  }

  private ObjectNode metadata() throws IOException {
    ObjectNode metadata =
        JSON.createObjectNode()
            .put("class", stage.getClass().getName())
            .put("timestamp", Instant.now().toEpochMilli())
            .put("sparkVersion", sc().version())
            .put("uid", stage.uid())
            .put("formatVersion", SavedFolder.FORMAT_VERSION);
    ObjectNode given = metadata.putObject("paramMap");
    ObjectNode defaults = metadata.putObject("defaultParamMap");
    for (Param<?> declared : stage.params()) {
      Param<Object> param = stage.getParam(declared.name());
      if (stage.isSet(param)) {
        given.set(param.name(), JSON.readTree(param.jsonEncode(stage.get(param).get())));
      }
      if (stage.hasDefault(param)) {
        defaults.set(param.name(), JSON.readTree(param.jsonEncode(stage.getDefault(param).get())));
      }
    }
    return metadata;
  }
}
