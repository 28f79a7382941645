package sparkfastfood.ml;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * The mean prediction as one column varies and the others stay as they are. For a classifier that
 * is the positive class's probability.
 *
 * @param axis number; time, in seconds since 1970 in the column's zone; hour; weekday, from 1 for
 *     Monday; or category
 * @param values the positions on that axis; empty for categories
 * @param categories empty for any other axis
 */
public record ColumnEffect(
    String column,
    String axis,
    String unit,
    List<Double> values,
    List<String> categories,
    List<Double> predictions) {
  static final StructType SCHEMA =
      StructType.fromDDL(
          "column string, axis string, value double, category string, prediction double");
  static final int MAX_COLUMNS = 32;

  Stream<Row> rows() {
    return IntStream.range(0, predictions.size())
        .mapToObj(
            i ->
                RowFactory.create(
                    column,
                    axis,
                    values.isEmpty() ? null : values.get(i),
                    categories.isEmpty() ? null : categories.get(i),
                    predictions.get(i)));
  }
}
