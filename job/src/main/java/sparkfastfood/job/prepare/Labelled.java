package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.StatCounter;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.FieldParser;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.LabelSurvey;

/**
 * Some of a table's rows, with their label and weight, as the stages take them.
 *
 * @param columns by the name that the stages know: its position in the table
 * @param label null for rows that need none
 * @param testing which side of the split they are
 */
public record Labelled(
    Table table,
    RowCache cache,
    Map<String, Integer> columns,
    RoleColumns roles,
    @Nullable LabelSurvey label,
    TestSplit split,
    boolean testing) {
  /**
   * What a pass over the rows found.
   *
   * @param labels of those rows that have one, even of an unknown class
   * @param weightless those of them that weigh nothing
   */
  public record Counts(
      StatCounter labels, long unlabelled, long unknown, String someUnknown, long weightless)
      implements Serializable {
    public long rows() {
      return labels.count();
    }

    private Counts plus(Counts other) {
      return new Counts(
          labels.merge(other.labels),
          unlabelled + other.unlabelled,
          unknown + other.unknown,
          someUnknown.isEmpty() ? other.someUnknown : someUnknown,
          weightless + other.weightless);
    }
  }

  /** Reads a row's label and weight. Only this is sent to the executors. */
  private record Picker(
      RoleColumns roles, @Nullable LabelSurvey label, String weightName, FieldParser parser)
      implements Serializable {
    ToDoubleFunction<RowCache.Numbered> labels() {
      ToDoubleFunction<@Nullable Object> encoder = label == null ? field -> 0 : label.encoder();
      return row -> encoder.applyAsDouble(label == null ? null : row.fields()[roles.label()]);
    }

    /** Negative if the value holds none. */
    double weight(RowCache.Numbered row) {
      double weight = roles.weight() < 0 ? 1 : parser.number(row.fields()[roles.weight()]);
      return weight >= 0 && weight <= 1e100 ? weight : -1;
    }

    Counts count(Iterator<RowCache.Numbered> rows) {
      ToDoubleFunction<RowCache.Numbered> labels = labels();
      StatCounter values = new StatCounter();
      long unlabelled = 0;
      long unknown = 0;
      long weightless = 0;
      String example = "";
      while (rows.hasNext()) {
        RowCache.Numbered row = rows.next();
        double value = labels.applyAsDouble(row);
        if (Double.isNaN(value)) {
          unlabelled++;
          continue;
        }
        double weight = weight(row);
        if (weight < 0) {
          throw new BadInputException(
              "The weight column %s holds %s in row %d. Give every row with a label a weight of 0 or more.",
              BadInputException.quote(weightName),
              BadInputException.quote(Objects.toString(row.fields()[roles.weight()], "")),
              row.position() + 1);
        }
        values.merge(value);
        weightless += weight == 0 ? 1 : 0;
        if (label != null && !label.classes().isEmpty() && value < 0 && unknown++ == 0) {
          example = String.valueOf(row.fields()[roles.label()]);
        }
      }
      return new Counts(values, unlabelled, unknown, example, weightless);
    }
  }

  public Labelled under(TestSplit other, boolean otherTesting) {
    return new Labelled(table, cache, columns, roles, label, other, otherTesting);
  }

  private Picker picker() {
    return new Picker(
        roles,
        label,
        roles.weight() < 0 ? "" : table.names().get(roles.weight()),
        table.dialect().parser());
  }

  private JavaRDD<RowCache.Numbered> rows(int... wanted) {
    JavaRDD<RowCache.Numbered> rows =
        cache.rows(
            ArrayUtils.addAll(wanted, roles.label(), roles.weight(), roles.time(), roles.group()));
    TestSplit own = split;
    boolean side = testing;
    return rows.filter(row -> side ? own.tests(row) : own.trains(row));
  }

  /** Takes one pass, and refuses a bad weight. */
  public Counts count() {
    Picker picker = picker();
    return Parts.of(rows(), picker::count).stream()
        .reduce(new Counts(new StatCounter(), 0, 0, "", 0), Counts::plus);
  }

  /** The columns as they are written, and {@link OwnColumns#WEIGHT}. */
  public Dataset<Row> frame() {
    return frame(false);
  }

  /**
   * The same of the rows with a known label, which is also there as a number, in {@link
   * OwnColumns#LABEL}.
   */
  public Dataset<Row> indexedFrame() {
    return frame(true);
  }

  private Dataset<Row> frame(boolean indexed) {
    int classes = label == null ? 0 : label.classes().size();
    List<StructField> fields = new ArrayList<>();
    columns.forEach(
        (name, position) ->
            fields.add(
                new StructField(
                    name,
                    table.schema().fields()[position].dataType(),
                    true,
                    table.schema().fields()[position].metadata())));
    fields.add(DataTypes.createStructField(OwnColumns.WEIGHT, DataTypes.DoubleType, true));
    if (indexed) {
      fields.add(
          new StructField(
              OwnColumns.LABEL,
              DataTypes.DoubleType,
              true,
              classes == 0
                  ? Metadata.empty()
                  : NominalAttribute.defaultAttr().withNumValues(classes).toMetadata()));
    }
    int[] positions = columns.values().stream().mapToInt(Integer::intValue).toArray();
    Picker picker = picker();
    JavaRDD<Row> rows =
        rows(positions)
            .mapPartitions(
                part -> {
                  ToDoubleFunction<RowCache.Numbered> labels = picker.labels();
                  return IteratorUtils.filteredIterator(
                      IteratorUtils.<RowCache.Numbered, @Nullable Row>transformedIterator(
                          part,
                          row -> {
                            @Nullable Object[] values =
                                new Object[positions.length + (indexed ? 2 : 1)];
                            for (int i = 0; i < positions.length; i++) {
                              values[i] = row.fields()[positions[i]];
                            }
                            values[positions.length] =
                                Math.abs(
                                    picker.weight(row)); // Only a row with no label can lack one.
                            double value = indexed ? labels.applyAsDouble(row) : 0;
                            if (indexed) {
                              values[positions.length + 1] = value;
                            }
                            return Double.isNaN(value) || (classes > 0 && value < 0)
                                ? null
                                : RowFactory.create(values);
                          }),
                      Objects::nonNull);
                });
    StructType schema = DataTypes.createStructType(fields);
    // With an encoder, Spark hands the rows back without converting every value twice, but drops
    // the
    // metadata.
    return indexed
            || fields.stream().anyMatch(field -> field.metadata().contains(Table.FIRST_INDEX))
        ? SparkSession.active().createDataFrame(rows, schema)
        : SparkSession.active().createDataset(rows.rdd(), Encoders.row(schema));
  }
}
