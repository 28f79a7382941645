package sparkfastfood.model.saved;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.VectorModel;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.ColumnType;

/**
 * A model in the form that is served without Spark: a {@link TableModel} or a {@link VectorModel},
 * with what its Params said of its outputs. {@link ExportArchive} is its file.
 *
 * <p>Its fields are only arrays and numbers, so that Kryo can copy it as well as Java can. The
 * model shares its large arrays with them.
 */
public final class Export implements Serializable {
  /** Raise this with any change to what is saved, and keep reading every earlier version. */
  static final int FORMAT_VERSION = 2;

  private static final long serialVersionUID = 1L;

  /** The arrays of export version v have version v + 2 of the stages' format. */
  private static final int ARRAYS_VERSION_OFFSET = 2;

  private final ModelKind kind;
  private final NamedArrays arrays;
  private final int version;
  private final double coverage;
  private final double threshold;
  private transient @Nullable Serializable model;

  /** A table model's interval coverage and class threshold. Either is NaN if it has no meaning. */
  public record Options(double coverage, double threshold) {}

  public Export(TableModel model, Options options) {
    this(ModelKind.TABLE, ModelKind.TABLE.save(model), FORMAT_VERSION, options);
    this.model = model;
  }

  public Export(VectorModel model) {
    this(
        ModelKind.VECTORS,
        ModelKind.VECTORS.save(model),
        FORMAT_VERSION,
        new Options(Double.NaN, Double.NaN));
    this.model = model;
  }

  private Export(ModelKind kind, NamedArrays arrays, int version, Options options) {
    this.kind = kind;
    this.arrays = arrays;
    this.version = version;
    this.coverage = options.coverage;
    this.threshold = options.threshold;
  }

  /** A {@link TableModel} or a {@link VectorModel}. */
  public synchronized Serializable model() {
    if (model == null) {
      model = kind.load(arrays, version + ARRAYS_VERSION_OFFSET);
    }
    return model;
  }

  public Options options() {
    return new Options(coverage, threshold);
  }

  /** The stream is left open. */
  public void writeTo(OutputStream out) throws IOException {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("libraryVersion", ModelKind.LIBRARY_VERSION);
    facts.put("model", kind);
    if (model() instanceof TableModel table) {
      List<String> classes = table.label().classes();
      facts.put("kind", classes.isEmpty() ? "regression" : "classification");
      facts.put("label", table.label().columnType().name());
      IntStream.range(0, classes.size()).forEach(k -> facts.put("class." + k, classes.get(k)));
      List<ColumnType> types = table.function().columnTypes();
      IntStream.of(table.function().inputs())
          .forEach(c -> facts.put("column." + types.get(c).name(), types.get(c).kind()));
    } else if (model() instanceof VectorModel vectors) {
      facts.put("kind", vectors.scorer().numClasses() == 0 ? "regression" : "classification");
      facts.put("column." + vectors.column(), ColumnType.Kind.VECTOR);
      facts.put("numFeatures", vectors.inputWidth());
    }
    facts.put("coverage", coverage);
    facts.put("threshold", threshold);
    ExportArchive.write(version, facts, arrays, out);
  }

  /** Reads a file on any of the JDK's file systems, such as the inside of a jar. */
  public static Export read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(
          file
              + " is a folder, and an export is one file. Make it with export(path) or train --export.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString());
    }
  }

  /**
   * Reads the stream to its end, and leaves it open. Refuses one that is cut short, damaged or
   * newer, with a message that says which.
   *
   * @param name what such a message calls the stream
   */
  public static Export read(InputStream in, String name) throws IOException {
    return ExportArchive.read(in, name, Export::open);
  }

  private static Export open(Properties manifest, NamedArrays arrays) {
    // Version 1 held only tables, and did not say so.
    boolean vectors = ModelKind.VECTORS.toString().equals(manifest.getProperty("model"));
    Export export =
        new Export(
            vectors ? ModelKind.VECTORS : ModelKind.TABLE,
            arrays,
            ExportArchive.version(manifest),
            new Options(
                Double.parseDouble(manifest.getProperty("coverage", "")),
                Double.parseDouble(manifest.getProperty("threshold", ""))));
    export.model(); // Arrays that make no model are refused here, and not at the first row.
    return export;
  }
}
