package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.job.read.Table;

/** Turns a table's cells into the typed columns that a model's pipeline takes. */
public final class Cleaner {
  /** The label as a learner takes it. */
  public static final String LABEL = Encoding.PREFIX + "label";

  private Cleaner() {}

  /** The inputs and {@link #LABEL}, which is null where the cell is missing. */
  public static Dataset<Row> labelled(
      SparkSession spark, Table table, JavaRDD<Row> rows, TableSpec spec) {
    LabelSpec label = Objects.requireNonNull(spec.label());
    int position = spec.locate(table, label.name());
    CellParser parser = table.dialect().parser();
    return clean(
        spark,
        table,
        rows,
        spec,
        List.of(DataTypes.createStructField(LABEL, DataTypes.DoubleType, true)),
        () -> {
          Function<@Nullable Object, @Nullable Double> encoder = label.encoder(parser);
          return (row, cells) -> cells.add(encoder.apply(row.get(position)));
        });
  }

  /** The inputs, and every column as it was under the name that {@link #original} gives. */
  public static Dataset<Row> keepingOriginals(SparkSession spark, Table table, TableSpec spec) {
    StructField[] fields = table.schema().fields();
    List<StructField> kept =
        IntStream.range(0, fields.length)
            .mapToObj(
                i ->
                    new StructField(
                        originalName(i), fields[i].dataType(), true, fields[i].metadata()))
            .toList();
    return clean(
        spark,
        table,
        table.rows(),
        spec,
        kept,
        () -> (row, cells) -> IntStream.range(0, row.size()).forEach(i -> cells.add(row.get(i))));
  }

  /** A column that {@link #keepingOriginals} kept, under its own name again. */
  public static Column original(Table table, int index) {
    return functions.col(originalName(index)).as(table.names().get(index));
  }

  private static String originalName(int index) {
    return Encoding.PREFIX + "original_" + index;
  }

  /** Makes, once for each task, what appends a row's further cells. */
  private interface Extras extends Serializable {
    BiConsumer<Row, List<@Nullable Object>> open();
  }

  private static Dataset<Row> clean(
      SparkSession spark,
      Table table,
      JavaRDD<Row> rows,
      TableSpec spec,
      List<StructField> extraFields,
      Extras extras) {
    List<InputSpec> inputs = spec.inputs();
    int[] positions = inputs.stream().mapToInt(input -> spec.locate(table, input.name())).toArray();
    CellParser parser = table.dialect().parser();
    JavaRDD<Row> cleaned =
        rows.mapPartitions(
            part -> {
              BiConsumer<Row, List<@Nullable Object>> appendExtras = extras.open();
              return IteratorUtils.transformedIterator(
                  part,
                  row -> {
                    List<@Nullable Object> cells = new ArrayList<>();
                    for (int i = 0; i < positions.length; i++) {
                      cells.add(inputs.get(i).clean(row.get(positions[i]), parser));
                    }
                    appendExtras.accept(row, cells);
                    return RowFactory.create(cells.toArray());
                  });
            });
    return spark.createDataFrame(
        cleaned,
        DataTypes.createStructType(
            Stream.concat(inputs.stream().map(InputSpec::field), extraFields.stream()).toList()));
  }
}
