package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.text.Spelling;

/** A model that predicts from a table's parsed rows. */
public interface RowModel extends Serializable {
  FeatureEncoder encoder();

  /** One for each of the encoder's columns. A column that the model ignores has kind UNUSED. */
  List<ColumnType> columnTypes();

  /** A regression's prediction, or a score for each class. */
  double[] predict(ParsedRow row);

  /** The positions of the columns that the model looks at. */
  default int[] inputs() {
    List<ColumnType> columnTypes = columnTypes();
    return IntStream.range(0, columnTypes.size())
        .filter(c -> columnTypes.get(c).kind() != ColumnType.Kind.UNUSED)
        .toArray();
  }

  /** The column types, with the user's overrides of decimal mark, date order and missing values. */
  default List<ColumnType> columnTypes(Spelling said) {
    return columnTypes().stream().map(columnType -> columnType.respelled(said)).toList();
  }
}
