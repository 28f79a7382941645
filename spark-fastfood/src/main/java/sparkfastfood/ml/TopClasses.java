package sparkfastfood.ml;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;

/** Makes the column of a classifier's likeliest classes. */
final class TopClasses {
  private TopClasses() {}

  static DataType type(DataType label) {
    return DataTypes.createArrayType(
        new StructType().add("label", label).add("probability", DataTypes.DoubleType));
  }

  static StructType append(TopKParams stage, StructType schema, DataType label) {
    return Columns.append(
        schema,
        "topKCol",
        DataTypes.createStructField(
            CheckedParams.column(stage, stage.topKCol()), type(label), true));
  }

  /**
   * Returns a row for each of the likeliest classes. Of equally likely ones, the earlier comes
   * first.
   */
  static Row[] of(double[] probabilities, int count, IntFunction<Object> labels) {
    int[] best = new int[Math.min(count, probabilities.length)];
    int size = 0;
    for (int k = 0; k < probabilities.length; k++) {
      if (size < best.length || probabilities[k] > probabilities[best[size - 1]]) {
        size = Math.min(size + 1, best.length);
        int at = size - 1;
        for (; at > 0 && probabilities[k] > probabilities[best[at - 1]]; at--) {
          best[at] = best[at - 1];
        }
        best[at] = k;
      }
    }
    return IntStream.of(best)
        .mapToObj(k -> RowFactory.create(labels.apply(k), probabilities[k]))
        .toArray(Row[]::new);
  }
}
