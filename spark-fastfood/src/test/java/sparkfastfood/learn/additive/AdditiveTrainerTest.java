package sparkfastfood.learn.additive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import sparkfastfood.learn.TableFixture;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.additive.AdditiveModel;

class AdditiveTrainerTest {
  private static AdditiveTrainer trainer(TableFixture table) {
    List<TableInstance> rows = table.rows();
    Terms terms =
        new Terms(table.columns(), TableInstance.fields(rows), Terms.Scope.FULL, -1, false, 1);
    return new AdditiveTrainer(
        table.task(Loss.SQUARED),
        terms,
        rows,
        new Splits(Holdout.NONE, TableInstance.origins(rows)));
  }

  private static double score(AdditiveModel model, TableInstance row) {
    return model.sums(row.fields()).scores()[0];
  }

  @Test
  void noFoldSeesItsOwnLabel() {
    // With three rows to a category and labels of pure noise, only a leak can correlate with them.
    TableFixture table =
        new TableFixture(
            3000,
            1,
            false,
            random ->
                new Object[] {TableFixture.name(random.nextInt(1000)), random.nextGaussian()});
    CrossFit fit = trainer(table).crossFit(Holdout.NONE);
    SimpleRegression unseen = new SimpleRegression();
    SimpleRegression seen = new SimpleRegression();
    for (TableInstance row : table.rows()) {
      unseen.addData(score(fit.forTraining(row.origin()), row), row.label());
      seen.addData(score(fit.forNewRows(false), row), row.label());
    }
    // Each pair of rows counts twice, so the standard error is the root of 2/3000. This allows
    // four.
    assertEquals(0, unseen.getR(), 0.1);
    assertTrue(seen.getR() > 0.4, "in the sample " + seen.getR());
  }

  @Test
  void anInteractionIsFoundAndAUselessColumnIsPruned() {
    TableFixture table =
        new TableFixture(
            3000,
            2,
            false,
            random -> {
              int a = random.nextInt(6);
              int b = random.nextInt(6);
              return new Object[] {
                TableFixture.name(a),
                TableFixture.name(b),
                TableFixture.name(random.nextInt(40)),
                a + b + 2.0 * ((a + b) % 2) + random.nextGaussian()
              };
            });
    AdditiveModel model =
        trainer(table).tune(3).addPairs().tune(4).prune().crossFit(Holdout.NONE).forNewRows(false);
    assertTrue(
        model.design().terms().stream()
            .anyMatch(term -> term.source().reads(0) && term.source().reads(1)));
    assertFalse(model.reads(2));
  }

  @Test
  void tuningFreesACurveThatTheDataSupports() {
    TableFixture table =
        new TableFixture(
            2000,
            3,
            false,
            random -> {
              double x = random.nextDouble();
              return new Object[] {x, Math.sin(12 * x) + 0.1 * random.nextGaussian()};
            });
    AdditiveTrainer trainer = trainer(table).tune(6);
    AdditiveModel model = trainer.crossFit(Holdout.NONE).forNewRows(false);
    Response response = Response.unbounded(trainer.task());
    // Sixteen straight pieces miss this sine by up to (12/16)²/8 = 0.07.
    for (double x = 0.05; x < 1; x += 0.1) {
      assertEquals(Math.sin(12 * x), response.mean(model.sums(table.parse(x)).scores()[0]), 0.1);
    }
  }
}
