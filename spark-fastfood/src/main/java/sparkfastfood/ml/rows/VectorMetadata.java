package sparkfastfood.ml.rows;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.model.LinearMap;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.InputLayout;
import sparkfastfood.table.text.Texts;

/** What one stage tells the next about its vectors, in their column's metadata. */
public final class VectorMetadata {
  private static final String STARTS = "fastfood_starts";
  private static final String COLUMNS = "fastfood_columns";
  private static final String SCALED = "fastfood_scaled";
  private static final String FIRST_LOCAL = "fastfood_firstFine";
  private static final String FIRST_INDEX = "fastfood_firstIndex";

  /**
   * Every query plan carries the attributes, so longer vectors have only the columns of their
   * parts.
   */
  private static final int MAX_ATTRIBUTES = 1 << 14;

  private VectorMetadata() {}

  /**
   * Returns a column of vectors whose elements have the given names, or of any size if there are
   * none.
   */
  public static StructField named(String name, List<String> elements) {
    return elements.isEmpty()
        ? Columns.vectors(name, 0)
        : field(name, new MetadataBuilder().withMetadata(group(elements).toMetadata()));
  }

  private static AttributeGroup group(List<String> names) {
    return new AttributeGroup(
        "vector",
        distinct(names).stream()
            .map(NumericAttribute.defaultAttr()::withName)
            .toArray(Attribute[]::new));
  }

  /** Returns the names of a vector's elements, or none unless its metadata names them all. */
  public static List<String> elementNames(StructField field) {
    int width = Columns.declaredWidth(field);
    AttributeGroup group =
        width > 0 && width <= MAX_ATTRIBUTES ? AttributeGroup.fromStructField(field) : null;
    if (group == null || group.attributes().isEmpty()) {
      return List.of();
    }
    List<String> names =
        Stream.of(group.attributes().get())
            .filter(attribute -> attribute.name().isDefined())
            .map(attribute -> attribute.name().get())
            .toList();
    return names.size() == width ? names : List.of();
  }

  /**
   * Refuses a vector in which an element of training has moved. One that was only renamed, or has
   * no name, passes.
   */
  public static void requireOrder(StructField field, List<String> trained) {
    List<String> given = trained.isEmpty() ? List.of() : elementNames(field);
    Set<String> known = given.size() == trained.size() ? new HashSet<>(trained) : Set.of();
    for (int i = 0; i < given.size(); i++) {
      if (known.contains(given.get(i)) && !given.get(i).equals(trained.get(i))) {
        throw new IllegalArgumentException(
            "Column '%s' has its elements in another order than in training: %s is at position %d, where %s was. Assemble it in the order of training."
                .formatted(
                    field.name(), Texts.quote(given.get(i)), i, Texts.quote(trained.get(i))));
      }
    }
  }

  /**
   * Returns the names of the elements of a stage's {@code featuresCol} or {@code inputCol}, or
   * none.
   */
  public static List<String> inputNames(Params stage, StructType schema) {
    return input(stage, schema).map(VectorMetadata::elementNames).orElse(List.of());
  }

  /** Applies {@link #requireOrder} to a stage's {@code featuresCol} or {@code inputCol}. */
  public static void requireInputOrder(Params stage, StructType schema, List<String> trained) {
    input(stage, schema).ifPresent(field -> requireOrder(field, trained));
  }

  private static Optional<StructField> input(Params stage, StructType schema) {
    return Stream.of("inputCol", "featuresCol")
        .filter(stage::hasParam)
        .findFirst()
        .map(
            param ->
                Columns.field(schema, param, (String) stage.getOrDefault(stage.getParam(param))));
  }

  /** Whether the vectors come from a LIBSVM file whose indices start at 0. */
  public static boolean countsFromZero(StructField field) {
    return field.metadata().contains(FIRST_INDEX) && field.metadata().getLong(FIRST_INDEX) == 0;
  }

  public static StructField encoded(String name, FeatureEncoder encoder) {
    InputLayout layout = encoder.layout();
    AttributeGroup group =
        encoder.width() > MAX_ATTRIBUTES
            ? new AttributeGroup("vector", encoder.width())
            : group(encoder.valueNames());
    return field(
        name,
        new MetadataBuilder()
            .withMetadata(group.toMetadata())
            .putLongArray(STARTS, Arrays.stream(layout.starts()).asLongStream().toArray())
            .putStringArray(COLUMNS, layout.names().toArray(String[]::new))
            .putBoolean(SCALED, layout.scaled()));
  }

  /** MLlib takes no empty name, and looks attributes up by theirs. */
  private static List<String> distinct(List<String> names) {
    Set<String> taken = new LinkedHashSet<>();
    for (String name : names) {
      String free = name;
      while (free.isEmpty() || !taken.add(free)) {
        free += "_";
      }
    }
    return List.copyOf(taken);
  }

  public static StructField mapped(String name, LinearMap map) {
    return field(
        name,
        new MetadataBuilder()
            .withMetadata(Columns.vectors(name, map.width()).metadata())
            .putLong(FIRST_LOCAL, map.firstLocal()));
  }

  private static StructField field(String name, MetadataBuilder metadata) {
    return new StructField(name, SQLDataTypes.VectorType(), true, metadata.build());
  }

  public static int firstLocal(StructField field) {
    return field.metadata().contains(FIRST_LOCAL) ? (int) field.metadata().getLong(FIRST_LOCAL) : 0;
  }

  /** From a TableEncoder, or else from the names of ML attributes. */
  public static InputLayout layout(StructField field) {
    Metadata metadata = field.metadata();
    if (metadata.contains(STARTS)) {
      return new InputLayout(
          Arrays.stream(metadata.getLongArray(STARTS)).mapToInt(start -> (int) start).toArray(),
          List.of(metadata.getStringArray(COLUMNS)),
          metadata.getBoolean(SCALED));
    }
    AttributeGroup group =
        Columns.declaredWidth(field) > 0 ? AttributeGroup.fromStructField(field) : null;
    if (group == null || group.attributes().isEmpty()) {
      return InputLayout.UNKNOWN;
    }
    Attribute[] attributes = group.attributes().get();
    return new InputLayout(
        IntStream.range(0, attributes.length).toArray(),
        IntStream.range(0, attributes.length)
            .mapToObj(
                i ->
                    attributes[i].name().isDefined()
                        ? attributes[i].name().get()
                        : field.name() + "[" + i + "]")
            .toList(),
        false);
  }
}
