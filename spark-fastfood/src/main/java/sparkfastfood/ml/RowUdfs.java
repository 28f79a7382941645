package sparkfastfood.ml;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.ParsingUdf;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.model.TableModel;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.text.Spelling;

/** Makes the output columns of a table's model, which the executors compute from its broadcast. */
record RowUdfs(
    StructType schema,
    List<ColumnType> columnTypes,
    Broadcast<JavaSerialized<FittedState>> shared,
    Spelling spelling,
    boolean strict) {
  /** Called once in each thread. */
  interface Output extends Serializable {
    Function<ParsedRow, Object> open(TableModel model);
  }

  /** Computed from the classes' probabilities. */
  interface Derived extends Serializable {
    Object apply(TableModel model, double[] probabilities);
  }

  Column compute(DataType type, Output output) {
    Spelling said = spelling;
    return ParsingUdf.of(
        schema,
        columnTypes,
        shared,
        strict,
        type,
        state ->
            new ParsingUdf.RowOutput(
                state.table().function().columnTypes(said), output.open(state.table())));
  }

  Column derive(Column probabilities, DataType type, Derived derived) {
    Broadcast<JavaSerialized<FittedState>> model = shared;
    UDF1<@Nullable Vector, @Nullable Object> udf =
        vector ->
            vector == null ? null : derived.apply(model.value().value().table(), vector.toArray());
    return functions.udf(udf, type).apply(probabilities);
  }
}
