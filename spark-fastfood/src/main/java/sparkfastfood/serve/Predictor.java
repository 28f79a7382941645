package sparkfastfood.serve;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.VectorModel;
import sparkfastfood.model.saved.Export;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.text.Texts;

/**
 * Predicts single rows from an exported model, with no Spark. Many threads may share one. It is
 * serializable, by Java and by Kryo, so a Spark UDF can capture or broadcast it.
 *
 * <p>For a table's model, a row maps each column's name, in any letter case, to its value: a
 * number, a boolean, a date or time, a collection or array, a nested map, or the same text as in
 * the training file. A value that is absent or null is missing. One that is unreadable or was never
 * seen is treated as a missing or a rare one, and is {@linkplain #oddCells counted}. A row that has
 * keys, but none of the model's, is refused. docs/columns.md has the rules.
 *
 * <p>A model whose input is one vector takes that vector, dense or sparse. It also takes a map that
 * holds the vector under the column's name: as an array or a list of numbers, a map of index to
 * value, or one of Spark's vectors.
 */
public final class Predictor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The ends of an interval, and the prediction between them. */
  public record Interval(double prediction, double lower, double upper) {}

  /**
   * How many of a column's values were unlike training's.
   *
   * @param unseen categories that training did not have
   * @param far numbers or dates far outside the training range
   */
  public record OddCells(long missing, long unreadable, long unseen, long far) {}

  private final Export export;
  private final boolean strict;

  /** Rebuilt from the export after serialization. */
  private transient volatile @Nullable ServedModel served;

  private Predictor(Export export, boolean strict, @Nullable ServedModel served) {
    this.export = export;
    this.strict = strict;
    this.served = served;
  }

  /**
   * Loads what a model's {@code export} wrote. The path may be inside a jar's file system.
   *
   * @throws IllegalArgumentException if the file is truncated, damaged or newer than this library
   */
  public static Predictor load(Path file) throws IOException {
    try {
      return new Predictor(Export.read(file), false, null);
    } catch (NoClassDefFoundError absent) {
      throw lacking(absent);
    }
  }

  /** The same from a stream, such as a resource's. It is read to its end, and left open. */
  public static Predictor load(InputStream in) throws IOException {
    if (in == null) {
      throw new IllegalArgumentException(
          "The stream is null. If it is a resource's, check that resource's name.");
    }
    try {
      return new Predictor(Export.read(in, "in the stream"), false, null);
    } catch (NoClassDefFoundError absent) {
      throw lacking(absent);
    }
  }

  private static IllegalArgumentException lacking(NoClassDefFoundError absent) {
    return new IllegalArgumentException(
        "The export needs %s. For the projections dct and fourier, add JTransforms 3.1 to the class path."
            .formatted(absent.getMessage()),
        absent);
  }

  /**
   * The same model, refusing any row with a key that it does not know, or without one of {@link
   * #columns}. Give a missing value as null. The two share their {@link #oddCells}.
   */
  public Predictor strict() {
    return new Predictor(export, true, served());
  }

  /** The columns that the model looks at. */
  public List<String> columns() {
    return served().columns();
  }

  /** Each class as it was typed; empty for a regression. */
  public List<String> classes() {
    return served().classes();
  }

  /**
   * A regression's mean. For a classifier, the class if those are numbers, and otherwise its
   * position in {@link #classes}.
   */
  public double predict(Map<String, ?> row) {
    return served().predict(row, strict);
  }

  /** Of a dense vector. */
  public double predict(double[] values) {
    return predict(row(InputRow.dense(values)));
  }

  /** Of a sparse vector, whose indices ascend from 0. */
  public double predict(int size, int[] indices, double[] values) {
    return predict(row(sparse(size, indices, values)));
  }

  /** The likeliest class, unless the model has a threshold that picks another. */
  public String classify(Map<String, ?> row) {
    return classes().get(classIndex(row));
  }

  int classIndex(Map<String, ?> row) {
    requireClasses(true);
    return served().classify(row, strict);
  }

  /** Of a dense vector. */
  public String classify(double[] values) {
    return classify(row(InputRow.dense(values)));
  }

  /** Of a sparse vector, whose indices ascend from 0. */
  public String classify(int size, int[] indices, double[] values) {
    return classify(row(sparse(size, indices, values)));
  }

  /** By class, in the order of {@link #classes}. */
  public Map<String, Double> probabilities(Map<String, ?> row) {
    double[] probabilities = probabilityArray(row);
    Map<String, Double> byClass = new LinkedHashMap<>();
    for (int k = 0; k < probabilities.length; k++) {
      byClass.put(classes().get(k), probabilities[k]);
    }
    return byClass;
  }

  /** Of a dense vector. */
  public Map<String, Double> probabilities(double[] values) {
    return probabilities(row(InputRow.dense(values)));
  }

  /** Of a sparse vector, whose indices ascend from 0. */
  public Map<String, Double> probabilities(int size, int[] indices, double[] values) {
    return probabilities(row(sparse(size, indices, values)));
  }

  double[] probabilityArray(Map<String, ?> row) {
    requireClasses(true);
    return served().probabilities(row, strict);
  }

  /** Each class's score, as in Spark's rawPrediction column. For a classifier on vectors. */
  public double[] rawPrediction(Map<String, ?> row) {
    requireClasses(true);
    if (served() instanceof ServedVectors vectors) {
      return vectors.scores(row, strict);
    }
    throw new IllegalStateException("This is a table's model. Call probabilities.");
  }

  /** At the coverage that the model had when it was exported. */
  public Interval interval(Map<String, ?> row) {
    return interval(row, export.options().coverage());
  }

  /** The interval that should hold the given share of labels. For a table's regression. */
  public Interval interval(Map<String, ?> row, double coverage) {
    requireClasses(false);
    ServedTable table = table("intervals");
    if (!(coverage > 0 && coverage < 1)) {
      throw new IllegalArgumentException(
          "The coverage is " + coverage + ". Give a share between 0 and 1.");
    }
    return table.interval(row, strict, coverage);
  }

  /**
   * Each column's Shapley value, for a table's model. With the base value they add up to the
   * prediction on the link's scale: the mean or its logarithm, the log odds of the positive class
   * of two, or those of the likeliest of more. It costs about 32 predictions for each column.
   */
  public Map<String, Double> contributions(Map<String, ?> row) {
    return table("contributions").contributions(row, strict);
  }

  /** What contributions are measured from, in a regression or with two classes. */
  public double baseValue() {
    ServedTable table = table("contributions");
    if (classes().size() > 2) {
      throw new IllegalStateException(
          "Each of the model's classes has its own base value. Call baseValue(class).");
    }
    return table.baseValue();
  }

  /** The same for rows whose likeliest class is the given one. */
  public double baseValue(String name) {
    if (!classes().contains(name)) {
      throw new IllegalArgumentException(
          "The model has no class " + Texts.quote(name) + ". Give one of classes().");
    }
    return table("contributions").baseValue(classes().indexOf(name));
  }

  /**
   * For each column, over the rows since this object was loaded or deserialized. Empty for a model
   * on vectors, which refuses an odd value.
   */
  public Map<String, OddCells> oddCells() {
    return served() instanceof ServedTable table ? table.oddValues() : Map.of();
  }

  Export export() {
    return export;
  }

  ServedModel served() {
    ServedModel known = served;
    return known != null ? known : open();
  }

  private synchronized ServedModel open() {
    ServedModel known = served;
    if (known == null) {
      known =
          export.model() instanceof VectorModel vectors
              ? new ServedVectors(vectors)
              : new ServedTable((TableModel) export.model(), export.options());
      served = known;
    }
    return known;
  }

  private ServedTable table(String wanted) {
    if (served() instanceof ServedTable table) {
      return table;
    }
    throw new IllegalStateException(
        "A model on vectors gives no " + wanted + ". Fit TableRegressor or TableClassifier.");
  }

  private Map<String, InputRow> row(InputRow vector) {
    return Map.of(served().vectorColumn(), vector);
  }

  static InputRow sparse(int size, int[] indices, double[] values) {
    if (indices.length != values.length) {
      throw new IllegalArgumentException(
          "The sparse vector has %d indices and %d values. Give one value for each index."
              .formatted(indices.length, values.length));
    }
    for (int k = 0; k < indices.length; k++) {
      if (indices[k] >= size || indices[k] <= (k == 0 ? -1 : indices[k - 1])) {
        throw new IllegalArgumentException(
            "The sparse vector has the index %d at position %d. Give ascending indices from 0 to %d."
                .formatted(indices[k], k, size - 1));
      }
    }
    return new InputRow(size, indices, values);
  }

  private void requireClasses(boolean wanted) {
    if (classes().isEmpty() == wanted) {
      throw new IllegalStateException(
          wanted
              ? "This model is a regression. Call predict or interval."
              : "This model is a classifier. Call classify or probabilities.");
    }
  }
}
