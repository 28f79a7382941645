package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.text.Spelling;

/** Whatever predicts from a table's rows. */
public interface RowModel extends Serializable {
  TableCoder coder();

  /** One for each of the coder's columns. Those that the model does not look at are unused. */
  List<Reading> readings();

  /** One number, or one for each class. */
  double[] predict(ParsedRow row);

  /** The positions of the columns that the model looks at. */
  default int[] inputs() {
    List<Reading> readings = readings();
    return IntStream.range(0, readings.size())
        .filter(c -> readings.get(c).kind() != Reading.Kind.UNUSED)
        .toArray();
  }

  /** How to read rows under what the user says now of their spelling. */
  default List<Reading> readings(Spelling said) {
    return readings().stream().map(reading -> reading.respelled(said)).toList();
  }
}
