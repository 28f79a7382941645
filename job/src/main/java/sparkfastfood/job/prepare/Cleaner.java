package sparkfastfood.job.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BrokenRow;
import sparkfastfood.job.read.FieldParser;
import sparkfastfood.job.read.JsonRow;
import sparkfastfood.job.read.Table;

/** Turns a table's values into the columns that a model's pipeline takes. */
public final class Cleaner {
  private Cleaner() {}

  /**
   * The inputs, {@link OwnColumns#BROKEN}, {@link OwnColumns#SOURCE}, and every column as it was
   * under the name that {@link #original} gives.
   */
  public static Dataset<Row> keepingOriginals(SparkSession spark, Table table, TableSpec spec) {
    List<InputSpec> inputs = spec.inputs();
    StructField[] given = table.schema().fields();
    int[] positions = inputs.stream().mapToInt(input -> spec.locate(table, input.name())).toArray();
    List<StructField> fields = new ArrayList<>();
    IntStream.range(0, positions.length)
        .forEach(i -> fields.add(inputs.get(i).field(given[positions[i]].dataType())));
    fields.add(DataTypes.createStructField(OwnColumns.BROKEN, DataTypes.BooleanType, false));
    fields.add(DataTypes.createStructField(OwnColumns.SOURCE, DataTypes.StringType, true));
    IntStream.range(0, given.length)
        .forEach(
            i ->
                fields.add(
                    new StructField(
                        originalName(i), given[i].dataType(), true, given[i].metadata())));
    FieldParser parser = table.dialect().parser();
    boolean typed = spec.preparation() == null;
    JavaRDD<Row> rows =
        table
            .rows()
            .map(
                row -> {
                  List<@Nullable Object> values = new ArrayList<>();
                  boolean broken = row instanceof BrokenRow;
                  for (int i = 0; i < positions.length; i++) {
                    InputSpec input = inputs.get(i);
                    Object field = input.clean(row.get(positions[i]), parser);
                    // VectorAssembler, in a pipeline of format version 1, would stop at such a
                    // vector.
                    boolean unusable =
                        typed
                            && input.kind() == InputSpec.InputKind.VECTOR
                            && !(field instanceof Vector vector
                                && Double.isFinite(Vectors.norm(vector, 2)));
                    broken |=
                        unusable
                            || (field == null
                                && input.kind() == InputSpec.InputKind.VECTOR
                                && !row.isNullAt(positions[i]));
                    values.add(unusable ? Vectors.zeros(input.width()) : field);
                  }
                  values.add(broken);
                  values.add(row instanceof JsonRow json ? json.source() : null);
                  IntStream.range(0, row.size()).forEach(i -> values.add(row.get(i)));
                  return RowFactory.create(values.toArray());
                });
    return spark.createDataFrame(rows, DataTypes.createStructType(fields));
  }

  /** A column that {@link #keepingOriginals} kept, under its own name again. */
  public static Column original(Table table, int index) {
    return functions.col(originalName(index)).as(table.names().get(index));
  }

  /** Some columns' values as they are, under a model's names for them. */
  public static Dataset<Row> asWritten(
      SparkSession spark,
      StructType schema,
      JavaRDD<Row> rows,
      List<String> names,
      ToIntFunction<String> position) {
    int[] positions = names.stream().mapToInt(position).toArray();
    List<StructField> fields =
        IntStream.range(0, positions.length)
            .mapToObj(
                i ->
                    DataTypes.createStructField(
                        names.get(i), schema.fields()[positions[i]].dataType(), true))
            .toList();
    return spark.createDataset(
        rows.map(row -> RowFactory.create(IntStream.of(positions).mapToObj(row::get).toArray()))
            .rdd(),
        Encoders.row(DataTypes.createStructType(fields)));
  }

  private static String originalName(int index) {
    return OwnColumns.PREFIX + "original_" + index;
  }
}
