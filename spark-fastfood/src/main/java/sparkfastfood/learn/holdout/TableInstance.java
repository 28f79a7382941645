package sparkfastfood.learn.holdout;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.table.ParsedRow;

/** A table's row with a label and a positive weight. Under an exposure, the label is the rate. */
public record TableInstance(ParsedRow fields, double label, double weight, Origin origin)
    implements Serializable {
  public static List<Origin> origins(List<TableInstance> rows) {
    return rows.stream().map(TableInstance::origin).toList();
  }

  public static List<ParsedRow> fields(List<TableInstance> rows) {
    return rows.stream().map(TableInstance::fields).toList();
  }

  public TableInstance timedBy(int column) {
    return new TableInstance(
        fields,
        label,
        weight,
        new Origin(origin.key(), origin.group(), fields.number(column), origin.marked()));
  }

  public TableInstance marked() {
    return new TableInstance(
        fields, label, weight, new Origin(origin.key(), origin.group(), origin.time(), true));
  }

  public TableInstance weighing(double other) {
    return new TableInstance(fields, label, other, origin);
  }
}
