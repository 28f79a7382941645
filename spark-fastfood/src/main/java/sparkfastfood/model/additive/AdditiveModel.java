package sparkfastfood.model.additive;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/**
 * A sum of terms, each of one column or of a few crossed columns.
 *
 * @param weights for each slot, one for each output
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record AdditiveModel(
    @SavedAs("design") Design design,
    @SavedAs("outputs") int outputs,
    @SavedAs("weights") float[] weights)
    implements Serializable {
  /**
   * A row's outputs, and what they are the sum of.
   *
   * @param byTerm for each term, one for each output
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Sums(double[] scores, double[] byTerm) {}

  public Sums sums(ParsedRow row) {
    List<Term> terms = design.terms();
    double[] scores = new double[outputs];
    double[] byTerm = new double[terms.size() * outputs];
    Arrays.setAll(scores, k -> weights[k]);
    Entries entries = new Entries();
    int[] starts = new int[terms.size() + 1];
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).write(row, design.starts()[t], entries);
      starts[t + 1] = entries.count();
    }
    // With every slot known, the weights' cache misses overlap.
    for (int t = 0; t < terms.size(); t++) {
      for (int k = 0; k < outputs; k++) {
        double sum = 0;
        for (int i = starts[t]; i < starts[t + 1]; i++) {
          sum += (double) entries.values()[i] * weights[entries.slots()[i] * outputs + k];
        }
        byTerm[t * outputs + k] = sum;
        scores[k] += sum;
      }
    }
    return new Sums(scores, byTerm);
  }

  /** The model whose outputs lie a share of the way from the given ones to this one's. */
  public AdditiveModel shrunk(double[] towards, double share) {
    float[] less = new float[share == 0 ? outputs : weights.length];
    for (int i = 0; i < less.length; i++) {
      less[i] = (float) (share * weights[i] + (i < outputs ? (1 - share) * towards[i] : 0));
    }
    return new AdditiveModel(share == 0 ? Design.of(List.of()) : design, outputs, less);
  }

  public boolean reads(int column) {
    return design.terms().stream().anyMatch(term -> term.source().reads(column));
  }
}
