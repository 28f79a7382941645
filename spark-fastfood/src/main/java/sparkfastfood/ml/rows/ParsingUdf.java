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
import sparkfastfood.ml.store.Parcel;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Reading;
import sparkfastfood.table.RowParser;

/**
 * Parses each row's raw cells on the executors, and computes an output. Tasks carry this, and not
 * the stage.
 */
public final class ParsingUdf implements UDF1<Row, @Nullable Object> {
  private static final long serialVersionUID = 1L;

  /** How a model reads its columns, and what it makes of a row. */
  public record Work(List<Reading> readings, Function<ParsedRow, Object> output) {}

  /** Called once in each thread. */
  public interface Opener extends Serializable {
    Work open(FittedState state);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Opened(Thread thread, RowParser parser, Work work, int[] inputs) {}

  private final Broadcast<Parcel<FittedState>> model;
  private final Opener opener;
  private final boolean strict;
  private transient @Nullable Opened opened;

  private ParsingUdf(Broadcast<Parcel<FittedState>> model, Opener opener, boolean strict) {
    this.model = model;
    this.opener = opener;
    this.strict = strict;
  }

  /**
   * Null for a row that is refused, unless that is an error. The readings are those that the opener
   * gives.
   */
  public static Column of(
      StructType schema,
      List<Reading> readings,
      Broadcast<Parcel<FittedState>> model,
      boolean strict,
      DataType type,
      Opener opener) {
    // The constant is for a model with no inputs, since a struct cannot be empty.
    Stream<Column> cells =
        Stream.concat(
            IntStream.of(inputs(readings))
                .mapToObj(c -> Columns.named(schema, readings.get(c).name())),
            Stream.of(functions.lit(0)));
    return functions
        .udf(new ParsingUdf(model, opener, strict), type)
        .withName("fastfood")
        .apply(functions.struct(cells.toArray(Column[]::new)));
  }

  private static int[] inputs(List<Reading> readings) {
    return IntStream.range(0, readings.size())
        .filter(c -> readings.get(c).kind() != Reading.Kind.UNUSED)
        .toArray();
  }

  @Override
  public @Nullable Object call(Row row) {
    Opened own = opened;
    // A task has a copy to itself, but the driver's threads may share one.
    if (own == null || !own.thread.equals(Thread.currentThread())) {
      Work work = opener.open(model.value().value());
      own =
          new Opened(
              Thread.currentThread(), new RowParser(work.readings), work, inputs(work.readings));
      opened = own;
    }
    @Nullable Object[] cells = new Object[own.work.readings.size()];
    for (int i = 0; i < own.inputs.length; i++) {
      cells[own.inputs[i]] = TableRows.cell(row.get(i));
    }
    return strict || own.parser.accepts(cells)
        ? own.work.output.apply(own.parser.parse(cells))
        : null;
  }
}
