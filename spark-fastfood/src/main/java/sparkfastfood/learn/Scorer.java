package sparkfastfood.learn;

import java.io.Serializable;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.Response;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.table.Label;

/**
 * Turns a model's scores on labelled rows into the figures that the user is shown.
 *
 * @param shares of each class in training; empty for a regression
 * @param exposure the column that the label is in proportion to, or -1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Scorer(Response response, double[] shares, int positive, int exposure)
    implements Serializable {
  static Scorer of(Response response, Label label, LabelTotals totals, int exposure) {
    double[] shares = totals.shares();
    return new Scorer(response, shares, label.positiveClass(shares), exposure);
  }

  Scoring newScoring() {
    return new Scoring(shares, positive);
  }

  void add(Scoring scoring, TableInstance row, double[] scores) {
    double amount = exposure < 0 ? 1 : row.fields().number(exposure);
    scoring.add(
        row.label() * amount,
        row.weight() / amount,
        MathArrays.scale(amount, response.predict(scores)));
  }

  Scoring score(HeldOut heldOut) {
    Scoring scoring = newScoring();
    for (int r = 0; r < heldOut.rows().size(); r++) {
      add(scoring, heldOut.rows().get(r), heldOut.scores().get(r));
    }
    return scoring;
  }
}
