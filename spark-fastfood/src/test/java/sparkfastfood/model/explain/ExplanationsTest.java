package sparkfastfood.model.explain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.model.FittedTables;
import sparkfastfood.model.RowModel;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;

class ExplanationsTest {
  /** A model whose every explanation is known in closed form. */
  private record Formula(List<ColumnType> columnTypes, ToDoubleFunction<ParsedRow> value)
      implements RowModel {
    @Override
    public FeatureEncoder encoder() {
      return new FeatureEncoder(
          columnTypes.stream().map(type -> ColumnStats.ofNumbers(type.name())).toList(), false);
    }

    @Override
    public double[] predict(ParsedRow row) {
      return new double[] {value.applyAsDouble(row)};
    }
  }

  @Test
  void contributionsAddUpToThePrediction() {
    for (TableModel model :
        List.of(
            FittedTables.regression(), FittedTables.twoClasses(), FittedTables.threeClasses())) {
      Shapley shapley = new Shapley(model);
      for (Object[] fields : FittedTables.rows(5, 3)) {
        ParsedRow row = FittedTables.parse(fields);
        double[] prediction = model.function().predict(row);
        int output = shapley.outputFor(prediction);
        assertEquals(
            model.function().response().link(prediction, output),
            shapley.baseValue(output)
                + shapley.contributions(row).values().stream().mapToDouble(x -> x).sum(),
            1e-9);
      }
    }
  }

  @Test
  void anAdditiveModelsContributionIsItsTermLessTheBackgroundsMean() {
    TableModel model = FittedTables.twoClasses();
    TableFunction function = model.function();
    ToDoubleFunction<ParsedRow> logOdds = row -> function.response().link(function.predict(row), 1);
    ParsedRow row = FittedTables.parse(0.5, -0.25, "Hull");
    Map<String, Double> found = new Shapley(model).contributions(row);
    for (int c = 0; c < 3; c++) {
      double expected = 0;
      for (ParsedRow background : model.background()) {
        ParsedRow mixed = background.copy();
        mixed.take(c, row);
        expected += logOdds.applyAsDouble(mixed) - logOdds.applyAsDouble(background);
      }
      assertEquals(
          expected / model.background().size(),
          found.get(FittedTables.COLUMNS.get(c).name()),
          1e-9);
    }
  }

  @Test
  void importancesAreTheSharesOfTheVariance() {
    RowModel model = new Formula(FittedTables.COLUMNS, row -> 2 * row.number(0) + row.number(1));
    List<ParsedRow> rows = FittedTables.rows(512, 4).stream().map(FittedTables::parse).toList();
    // Each variance is off by about 6%, which moves a share by about 0.014.
    assertArrayEquals(new double[] {0.8, 0.2, 0}, Permutation.shares(model, rows), 0.05);
  }

  @Test
  void partialDependenceRecoversALineAndTheCategoriesSteps() {
    long york = FittedTables.parse(0.0, 0.0, "York").key(2);
    RowModel model =
        new Formula(FittedTables.COLUMNS, row -> 2 * row.number(0) + (row.key(2) == york ? 5 : 0));
    PartialDependence dependence =
        new PartialDependence(
            model, FittedTables.rows(300, 5), new RowParser(FittedTables.COLUMNS), 0);
    PartialDependence.Effect line = dependence.of(0).orElseThrow();
    for (int i = 1; i < line.places().size(); i++) {
      assertEquals(
          2 * (line.places().get(i) - line.places().get(0)),
          line.predictions().get(i) - line.predictions().get(0),
          1e-9);
    }
    PartialDependence.Effect towns = dependence.of(2).orElseThrow();
    assertEquals(
        5,
        towns.predictions().get(towns.names().indexOf("York"))
            - towns.predictions().get(towns.names().indexOf("Hull")),
        1e-9);
  }

  @Test
  void aDailyCycleIsShownByTheHour() {
    List<ColumnType> types = List.of(FittedTables.column("when", ColumnType.Kind.DATE));
    Random random = new Random(6);
    List<Object[]> rows =
        Stream.generate(() -> LocalDateTime.of(2024, 1, 1, 0, 30).plusHours(random.nextInt(8000)))
            .map(time -> new Object[] {time})
            .limit(480)
            .toList();
    RowModel model = new Formula(types, row -> Math.floor(row.wall(0) / 3600) % 24);
    PartialDependence.Effect effect =
        new PartialDependence(model, rows, new RowParser(types), 0).of(0).orElseThrow();
    assertEquals("hour", effect.axis());
    assertEquals(IntStream.range(0, 24).mapToObj(hour -> (double) hour).toList(), effect.places());
    assertEquals(effect.places(), effect.predictions());
  }

  @Test
  void aColumnThatDoesNotVaryHasNoEffect() {
    List<Object[]> rows = List.of(new Object[] {1.0, 2.0, "York"}, new Object[] {1.0, 3.0, "York"});
    PartialDependence dependence =
        new PartialDependence(
            new Formula(FittedTables.COLUMNS, row -> row.number(0)),
            rows,
            new RowParser(FittedTables.COLUMNS),
            0);
    assertTrue(dependence.of(0).isEmpty() && dependence.of(2).isEmpty());
  }
}
