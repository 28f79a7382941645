package sparkfastfood.ml.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLWriter;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.saved.ModelKind;

/**
 * Saves a stage. The metadata has MLlib's fields, which Pipeline reads, but is written here because
 * MLlib's writer takes extra fields as json4s types, which differ between the Spark lines.
 */
public final class StageWriter extends MLWriter {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Params stage;
  private final @Nullable FittedState state;

  /** Refuses here, before {@code overwrite()} can delete anything. */
  public StageWriter(Params stage, @Nullable FittedState state) {
    if (stage.hasParam("spectrum") && stage.isSet(stage.getParam("spectrum"))) {
      throw new UnsupportedOperationException(
          "An estimator with a spectrum holds your code, so it cannot be saved. Save its fitted model, which holds only the radii.");
    }
    this.stage = stage;
    this.state = state;
  }

  /** MLlib's own would delete the old model first. Here that stays whole until the new one is. */
  @Override
  public void save(String path) throws IOException {
    SavedFolder folder = SavedFolder.at(path, sparkSession());
    FileSystem files = folder.files();
    Path root = files.makeQualified(folder.root());
    boolean exists = files.exists(root);
    if (exists && !shouldOverwrite()) {
      throw new IOException(
          "Path " + path + " already exists. To replace it, use write().overwrite().save(path).");
    }
    Path draft = exists ? Folders.beside(root, ".new-") : root;
    try {
      write(new SavedFolder(draft, folder.hadoop()));
      if (exists) {
        Folders.replace(files, draft, root);
      }
    } catch (IOException | RuntimeException failure) {
      try {
        files.delete(draft, true);
      } catch (IOException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
      throw failure;
    }
  }

  @Override
  public void saveImpl(String path) {
    try {
      write(SavedFolder.at(path, sparkSession()));
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "Could not save to " + path + ": " + failure.getMessage(), failure);
    }
  }

  private void write(SavedFolder folder) throws IOException {
    ObjectNode metadata = metadata();
    if (state != null) {
      ModelKind kind = ModelKind.of(state.model());
      ArrayFile.Written written = ArrayFile.write(kind.save(state.model()), folder);
      metadata
          .put("kind", kind.toString())
          .put("dataSha256", written.checksum())
          .put("dataParts", written.parts())
          .put("dataBytes", folder.dataBytes(written.parts()));
      if (!state.elementNames().isEmpty()) {
        state.elementNames().forEach(metadata.putArray("elementNames")::add);
      }
    }
    // Last, so that a save cut short never looks whole.
    try (OutputStream out = folder.files().create(folder.metadata(SavedFolder.isLocalMode()))) {
      out.write((metadata + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  private ObjectNode metadata() throws IOException {
    ObjectNode metadata =
        JSON.createObjectNode()
            .put("class", stage.getClass().getName())
            .put("timestamp", Instant.now().toEpochMilli())
            .put("sparkVersion", sc().version())
            .put("libraryVersion", ModelKind.LIBRARY_VERSION)
            .put("uid", stage.uid())
            .put("formatVersion", SavedFolder.FORMAT_VERSION);
    ObjectNode given = metadata.putObject("paramMap");
    ObjectNode defaults = metadata.putObject("defaultParamMap");
    for (Param<?> declared : stage.params()) {
      Param<Object> param = stage.getParam(declared.name());
      // A listener watches one run of a program, and is no part of the stage's settings.
      if (stage.isSet(param) && !param.name().equals("listener")) {
        given.set(param.name(), JSON.readTree(param.jsonEncode(stage.get(param).get())));
      }
      if (stage.hasDefault(param)) {
        defaults.set(param.name(), JSON.readTree(param.jsonEncode(stage.getDefault(param).get())));
      }
    }
    return metadata;
  }
}
