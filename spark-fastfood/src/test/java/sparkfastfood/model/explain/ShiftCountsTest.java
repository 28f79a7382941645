package sparkfastfood.model.explain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import sparkfastfood.model.FittedTables;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.TrainingDistributions;
import sparkfastfood.table.ColumnEncoder.Familiarity;
import sparkfastfood.table.ParsedRow;

class ShiftCountsTest {
  private static ShiftCounts count(
      TableFunction model, TrainingDistributions training, List<ParsedRow> rows) {
    ShiftCounts counts = new ShiftCounts(training);
    rows.forEach(row -> counts.add(training, model.columnTypes(), row, () -> model.predict(row)));
    return counts;
  }

  @Test
  void theTrainingRowsInPartsGiveTheTrainingCounts() {
    List<ParsedRow> rows = FittedTables.rows(300, 8).stream().map(FittedTables::parse).toList();
    for (TableModel model : List.of(FittedTables.twoClasses(), FittedTables.threeClasses())) {
      TrainingDistributions training = TrainingDistributions.of(model.function(), rows, -1);
      ShiftCounts counts = count(model.function(), training, rows.subList(0, 100));
      counts.merge(count(model.function(), training, rows.subList(100, 300)));
      assertEquals(300, counts.rows());
      for (int c = 0; c < 3; c++) {
        assertArrayEquals(training.columns().get(c).counts(), counts.column(c));
      }
      assertArrayEquals(training.predictions().counts(), counts.predictions());
    }
  }

  @Test
  void predictionsAreSampledAndRepeatedRowsKeepTheirShare() {
    TableModel model = FittedTables.twoClasses();
    TrainingDistributions training = model.fitSummary().distributions();
    ParsedRow common = FittedTables.parse(0.9, 0.9, "Hull");
    List<ParsedRow> rows = new ArrayList<>(Collections.nCopies(9000, common));
    FittedTables.rows(1000, 9).forEach(row -> rows.add(FittedTables.parse(-1.0, row[1], "Leeds")));
    long[] bins = count(model.function(), training, rows).predictions();
    assertEquals(TrainingDistributions.ROWS, Arrays.stream(bins).sum());
    // The share's standard error is 0.007.
    double share =
        (double) bins[training.binOf(model.function().predict(common))]
            / TrainingDistributions.ROWS;
    assertEquals(0.9, share, 0.03);
  }

  @Test
  void oddValuesAreCountedInPartsWithOneShortExample() {
    DriftCounts first = new DriftCounts(1);
    first.add(0, Familiarity.MISSING, null);
    DriftCounts second = new DriftCounts(1);
    second.add(0, Familiarity.NEW, "x".repeat(500));
    second.add(0, Familiarity.MISSING, null);
    first.merge(second);
    assertEquals(2, first.count(0, Familiarity.MISSING));
    assertTrue(first.example(0).matches("x{100}"), first.example(0));
  }
}
