package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.additive.Design;
import sparkfastfood.model.additive.Entries;

/**
 * Some rows of the design matrix, in compressed sparse row form. Eight fits share each pass over
 * them, one in each element of a {@link FoldVector}.
 *
 * @param ends where each row's entries end
 * @param fitted for each row, a bit for each fit that trains on it
 * @param validation for each row, a bit for each fit that validates on it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DesignBlock(
    int[] ends,
    int[] slots,
    float[] values,
    double[] labels,
    float[] weights,
    byte[] fitted,
    byte[] validation)
    implements Serializable {
  /**
   * The fits before this one each leave out a fold. All but {@link #ALL} leave out the held-out
   * rows.
   */
  static final int WITHOUT_VALIDATION = Holdout.FOLDS;

  static final int ALL = WITHOUT_VALIDATION + 1;

  /** A row counts as at most this many average rows, so that sums in floats stay finite. */
  static final double MAX_WEIGHT = 1e6;

  /** Makes the blocks of a cross-fit, on whichever machine holds the rows. */
  public record Maker(Design design, Holdout holdout, double meanWeight) implements Serializable {
    public DesignBlock make(List<TableInstance> rows) {
      return of(
          design,
          rows,
          meanWeight,
          r ->
              holdout.isHeldOut(rows.get(r).origin())
                  ? 1 << ALL
                  : ~(1 << Holdout.fold(rows.get(r).origin())),
          r -> 0);
    }
  }

  static DesignBlock of(
      Design design,
      List<TableInstance> rows,
      double meanWeight,
      IntUnaryOperator fitted,
      IntUnaryOperator validation) {
    int count = rows.size();
    Entries entries = new Entries();
    int[] ends = new int[count];
    for (int r = 0; r < count; r++) {
      design.write(rows.get(r).fields(), entries);
      ends[r] = entries.count();
    }
    DesignBlock block =
        new DesignBlock(
            ends,
            Arrays.copyOf(entries.slots(), entries.count()),
            Arrays.copyOf(entries.values(), entries.count()),
            new double[count],
            new float[count],
            new byte[count],
            new byte[count]);
    for (int r = 0; r < count; r++) {
      block.labels[r] = rows.get(r).label();
      block.weights[r] = (float) Math.min(MAX_WEIGHT, rows.get(r).weight() / meanWeight);
      block.fitted[r] = (byte) fitted.applyAsInt(r);
      block.validation[r] = (byte) validation.applyAsInt(r);
    }
    return block;
  }

  int rows() {
    return ends.length;
  }

  int start(int row) {
    return row == 0 ? 0 : ends[row - 1];
  }
}
