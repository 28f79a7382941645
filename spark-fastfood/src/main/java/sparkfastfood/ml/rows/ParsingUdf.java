package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;

/**
 * Parses each row's raw values on the executors, and computes an output. Tasks carry this, and not
 * the stage.
 */
public final class ParsingUdf implements UDF1<Row, @Nullable Object> {
  private static final long serialVersionUID = 1L;

  /** How a model reads its columns, and what it makes of a row. */
  public record RowOutput(List<ColumnType> columnTypes, Function<ParsedRow, Object> output) {}

  /** Called once in each thread. */
  public interface RowOutputFactory extends Serializable {
    RowOutput open(FittedState state);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Opened(Thread thread, RowParser parser, RowOutput work, int[] inputs) {}

  private final Broadcast<JavaSerialized<FittedState>> model;
  private final RowOutputFactory opener;
  private final ColumnSelection selection;
  private final boolean strict;
  private transient @Nullable Opened opened;

  private ParsingUdf(
      Broadcast<JavaSerialized<FittedState>> model,
      RowOutputFactory opener,
      ColumnSelection selection,
      boolean strict) {
    this.selection = selection;
    this.model = model;
    this.opener = opener;
    this.strict = strict;
  }

  /**
   * Returns the output column. A row with a vector of the wrong size is an error if {@code strict},
   * and otherwise gives null. The column types must be those that the factory gives.
   */
  public static Column of(
      StructType schema,
      List<ColumnType> columnTypes,
      Broadcast<JavaSerialized<FittedState>> model,
      boolean strict,
      DataType type,
      RowOutputFactory opener) {
    ColumnSelection selection =
        ColumnSelection.of(
            schema,
            IntStream.of(inputs(columnTypes)).mapToObj(c -> columnTypes.get(c).name()).toList(),
            false);
    // The constant is for a model with no inputs, since a struct cannot be empty.
    Stream<Column> fields =
        Stream.concat(selection.columns(schema).stream(), Stream.of(functions.lit(0)));
    return functions
        .udf(new ParsingUdf(model, opener, selection, strict), type)
        .withName("fastfood")
        .apply(functions.struct(fields.toArray(Column[]::new)));
  }

  private static int[] inputs(List<ColumnType> columnTypes) {
    return IntStream.range(0, columnTypes.size())
        .filter(c -> columnTypes.get(c).kind() != ColumnType.Kind.UNUSED)
        .toArray();
  }

  @Override
  public @Nullable Object call(Row row) {
    Opened own = opened;
    // A task has a copy to itself, but the driver's threads may share one.
    if (own == null || !own.thread.equals(Thread.currentThread())) {
      RowOutput work = opener.open(model.value().value());
      own =
          new Opened(
              Thread.currentThread(),
              new RowParser(work.columnTypes),
              work,
              inputs(work.columnTypes));
      opened = own;
    }
    @Nullable Object[] fields = new Object[own.work.columnTypes.size()];
    for (int i = 0; i < own.inputs.length; i++) {
      fields[own.inputs[i]] = selection.get(row, i);
    }
    return strict || own.parser.accepts(fields)
        ? own.work.output.apply(own.parser.parse(fields))
        : null;
  }
}
