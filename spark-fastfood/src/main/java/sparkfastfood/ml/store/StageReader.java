package sparkfastfood.ml.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.saved.ModelKind;

/**
 * Loads a stage, refusing one that is truncated, damaged or newer with a message that says which.
 */
public final class StageReader<T extends Params> extends MLReader<T> {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Class<T> type;
  private final @Nullable ModelKind kind;
  private final BiFunction<String, FittedState, T> constructor;

  private StageReader(
      Class<T> type, @Nullable ModelKind kind, BiFunction<String, FittedState, T> constructor) {
    this.type = type;
    this.kind = kind;
    this.constructor = constructor;
  }

  public static <T extends Params> MLReader<T> ofEstimator(
      Class<T> type, Function<String, T> constructor) {
    return new StageReader<>(type, null, (uid, none) -> constructor.apply(uid));
  }

  public static <T extends Params> MLReader<T> ofModel(
      Class<T> type, ModelKind kind, BiFunction<String, FittedState, T> constructor) {
    return new StageReader<>(type, kind, constructor);
  }

  @Override
  public T load(String path) {
    SavedFolder folder = SavedFolder.at(path, sparkSession());
    try {
      JsonNode metadata = metadata(folder);
      List<String> elementNames = new ArrayList<>();
      metadata.path("elementNames").forEach(name -> elementNames.add(name.asText()));
      T stage =
          constructor.apply(
              metadata.path("uid").asText(),
              kind == null
                  ? FittedState.EMPTY
                  : new FittedState(model(kind, folder, metadata)).withElementNames(elementNames));
      try {
        setParams(stage, metadata.path("defaultParamMap"), stage::setDefault);
        setParams(stage, metadata.path("paramMap"), stage::set);
      } catch (RuntimeException unreadable) {
        throw refusal(folder, "damaged: its Params cannot be read", unreadable);
      }
      return stage;
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "Could not read " + path + ": " + failure.getMessage(), failure);
    }
  }

  private JsonNode metadata(SavedFolder folder) throws IOException {
    if (!folder.files().exists(folder.root())) {
      throw new IllegalArgumentException(
          "There is nothing at " + folder.root() + ". Check the path.");
    }
    if (!folder.files().exists(folder.savedMetadata())
        || folder.files().getFileStatus(folder.savedMetadata()).getLen() == 0) {
      throw refusal(folder, "truncated: its metadata is missing", null);
    }
    JsonNode metadata;
    String text = "";
    try (InputStream in = folder.files().open(folder.savedMetadata())) {
      text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      metadata = JSON.readTree(text);
    } catch (JsonProcessingException unreadable) {
      boolean cut =
          text.startsWith("{")
              && StringUtils.countMatches(text, '{') > StringUtils.countMatches(text, '}');
      throw refusal(
          folder,
          cut ? "truncated: its metadata ends early" : "damaged: its metadata is not JSON",
          unreadable);
    }
    String saved = metadata.path("class").asText(type.getName());
    if (!saved.equals(type.getName())) {
      throw new IllegalArgumentException(
          "%s holds a %s, not a %s. Load it with that class."
              .formatted(folder.root(), saved, type.getName()));
    }
    int version = metadata.path("formatVersion").asInt();
    if (version > SavedFolder.FORMAT_VERSION) {
      throw new IllegalArgumentException(
          "The %s at %s is newer than this library: its format version is %d, and this one reads up to %d. Upgrade spark-fastfood."
              .formatted(type.getSimpleName(), folder.root(), version, SavedFolder.FORMAT_VERSION));
    }
    if (version < 1
        || !Stream.of("class", "uid", "paramMap", "defaultParamMap").allMatch(metadata::has)) {
      throw refusal(folder, "damaged: its metadata lacks a field", null);
    }
    return metadata;
  }

  private Serializable model(ModelKind wanted, SavedFolder folder, JsonNode metadata)
      throws IOException {
    // Before version 3 the class alone said so.
    if (!metadata.path("kind").asText(wanted.toString()).equals(wanted.toString())) {
      throw refusal(folder, "damaged: it declares another kind of model", null);
    }
    long expected = metadata.path("dataBytes").asLong();
    int parts = metadata.path("dataParts").asInt(1);
    long found = folder.dataBytes(parts);
    if (found < expected) {
      throw refusal(
          folder, "truncated: its data has %d of %d bytes".formatted(found, expected), null);
    }
    try {
      return wanted.load(
          ArrayFile.read(
              folder, new ArrayFile.Written(parts, metadata.path("dataSha256").asText())),
          metadata.path("formatVersion").asInt());
    } catch (IOException | RuntimeException unreadable) {
      throw refusal(folder, "damaged: its data is not what was saved", unreadable);
    }
  }

  private static void setParams(
      Params stage, JsonNode values, BiConsumer<Param<Object>, Object> set) {
    values
        .fieldNames()
        .forEachRemaining(
            name -> {
              Param<Object> param = stage.getParam(name);
              set.accept(param, param.jsonDecode(values.get(name).toString()));
            });
  }

  private IllegalArgumentException refusal(
      SavedFolder folder, String state, @Nullable Exception cause) {
    return new IllegalArgumentException(
        "The %s at %s is %s. Copy or save it again."
            .formatted(type.getSimpleName(), folder.root(), state),
        cause);
  }
}
