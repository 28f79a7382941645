package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.text.Spelling;

/** Whatever predicts from a table's rows. */
public interface RowModel extends Serializable {
  FeatureEncoder encoder();

  /** One for each of the coder's columns. Those that the model does not look at are unused. */
  List<ColumnType> columnTypes();

  /** One number, or one for each class. */
  double[] predict(ParsedRow row);

  /** The positions of the columns that the model looks at. */
  default int[] inputs() {
    List<ColumnType> columnTypes = columnTypes();
    return IntStream.range(0, columnTypes.size())
        .filter(c -> columnTypes.get(c).kind() != ColumnType.Kind.UNUSED)
        .toArray();
  }

  /** How to read rows under what the user says now of their spelling. */
  default List<ColumnType> columnTypes(Spelling said) {
    return columnTypes().stream().map(columnType -> columnType.respelled(said)).toList();
  }
}
