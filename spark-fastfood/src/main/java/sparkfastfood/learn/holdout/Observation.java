package sparkfastfood.learn.holdout;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.table.ParsedRow;

/** A table's row with a label and a positive weight. Under an exposure, the label is the rate. */
public record Observation(ParsedRow cells, double label, double weight, Origin origin)
    implements Serializable {
  public static List<Origin> origins(List<Observation> rows) {
    return rows.stream().map(Observation::origin).toList();
  }

  public static List<ParsedRow> cells(List<Observation> rows) {
    return rows.stream().map(Observation::cells).toList();
  }

  public Observation timedBy(int column) {
    return new Observation(
        cells,
        label,
        weight,
        new Origin(origin.key(), origin.group(), cells.number(column), origin.marked()));
  }

  public Observation weighing(double other) {
    return new Observation(cells, label, other, origin);
  }
}
