package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkfastfood.ml.store.ModelPayload;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.TablePlan;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.TableTrainer;
import sparkfastfood.table.Tally;
import sparkfastfood.table.text.Spelling;

/** A DataFrame's raw columns, as a {@link TableTrainer} and a {@link TableCoder} take them. */
public final class TableRows {
  private TableRows() {}

  public static boolean holdsVectors(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        || (type instanceof ArrayType array && array.elementType() instanceof NumericType);
  }

  public static boolean isNested(DataType type) {
    return !holdsVectors(type)
        && (type instanceof ArrayType
            || type instanceof MapType
            || type instanceof StructType
            || type instanceof BinaryType
            || type instanceof UserDefinedType<?>);
  }

  /** A vector or an array becomes an {@link InputRow}, and an empty one is missing. */
  public static @Nullable Object cell(@Nullable Object value) {
    Vector vector =
        value instanceof Vector || value instanceof scala.collection.Seq<?>
            ? InputVectors.toVector(value)
            : null;
    return vector == null ? value : vector.size() == 0 ? null : InputVectors.toRow(vector);
  }

  private static @Nullable Object[] cells(Row row, int count) {
    Object[] cells = new Object[count];
    Arrays.setAll(cells, i -> cell(row.get(i)));
    return cells;
  }

  /** An empty name stands for no label, or no weights. */
  public static JavaRDD<TableRow> of(
      Dataset<?> data, List<TableTrainer.Offer> offers, String labelCol, String weightCol) {
    Function<String, Column> column =
        name -> name.isEmpty() ? functions.lit(null) : Columns.named(data.schema(), name);
    Stream<Column> inputs =
        offers.stream()
            .map(
                offer ->
                    offer.hint() == TableTrainer.Hint.NESTED
                        ? functions.lit(null)
                        : Columns.named(data.schema(), offer.name()));
    int count = offers.size();
    return data.select(
            Stream.concat(inputs, Stream.of(labelCol, weightCol).map(column))
                .toArray(Column[]::new))
        .javaRDD()
        .map(
            row -> {
              double weight =
                  weightCol.isEmpty() ? 1 : ExampleReader.weight(weightCol, row.get(count + 1));
              return new TableRow(cells(row, count), row.get(count), weight);
            });
  }

  /** The second pass. Its shuffle is kept, so only the first fold reads the rows. */
  public static TableTrainer.Tallies tallies(
      JavaRDD<TableRow> rows, TablePlan plan, Merging merging) {
    int tasks = Math.min(rows.getNumPartitions(), 4 * rows.context().defaultParallelism());
    JavaRDD<Tally> tallies =
        rows.mapPartitionsToPair(
                part ->
                    IteratorUtils.transformedIterator(
                        plan.tally(part), tally -> new Tuple2<>(tally.key(), tally.pack())))
            .reduceByKey(
                (left, right) -> Tally.unpack(left).merge(Tally.unpack(right)).pack(), tasks)
            .map(pair -> Tally.unpack(pair._2()));
    return new TableTrainer.Tallies() {
      @Override
      public <S extends Serializable> S fold(
          S zero, TableTrainer.Step<S, Tally> add, TableTrainer.Step<S, S> merge) {
        // Two references to one method would come out of serialization as the same one.
        return merging.aggregate(
            tallies, zero, (sum, tally) -> add.apply(sum, tally), merge::apply);
      }
    };
  }

  /** Encodes rows on the executors. Tasks carry this, and not the stage. */
  public static final class Encoder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Broadcast<ModelPayload> model;
    private final boolean byRange;
    private final Spelling spelling;
    private transient @Nullable TableCoder coder;

    public Encoder(Broadcast<ModelPayload> model, boolean byRange, Spelling spelling) {
      this.model = model;
      this.byRange = byRange;
      this.spelling = spelling;
    }

    private TableCoder coder() {
      if (coder == null) {
        coder = new TableCoder(model.value().arrays(), byRange, spelling);
      }
      return coder;
    }

    /** Null for a row that is refused, unless that is an error. */
    public Column encode(StructType schema, List<String> inputs, boolean strict) {
      UDF1<Row, @Nullable Vector> encode =
          row -> {
            Object[] cells = cells(row, coder().inputs().size());
            return strict || coder().accepts(cells)
                ? InputVectors.toVector(coder().encode(cells).compact())
                : null;
          };
      // The constant is for a model with no inputs, since a struct cannot be empty.
      Stream<Column> cells =
          Stream.concat(
              inputs.stream().map(name -> Columns.named(schema, name)),
              Stream.of(functions.lit(0)));
      return functions
          .udf(encode, SQLDataTypes.VectorType())
          .withName("fastfood")
          .apply(functions.struct(cells.toArray(Column[]::new)));
    }
  }
}
