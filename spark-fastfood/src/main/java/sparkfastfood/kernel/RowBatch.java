package sparkfastfood.kernel;

import java.util.List;
import sparkfastfood.linalg.RowBlock;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;

/** A batch whose rows are featurized one by one, which serves every kernel and projection. */
final class RowBatch<A> extends FeatureBatch<A> {
  /** Sums move into doubles this often, before single precision has lost much. */
  private static final int ROWS_PER_DRAIN = 256;

  private final Featurizer<A> featurizer;
  private final RowBlock<A> block;
  private final A[] partial;
  private int undrained;

  RowBatch(FeatureMap<A> map, int outputs) {
    super(map.loops(), map.width(), outputs);
    this.featurizer = map.newFeaturizer();
    this.block = new RowBlock<>(loops, width, outputs);
    this.partial = loops.allocate(outputs, Loops.padded(width));
  }

  @Override
  public int capacity() {
    return block.size();
  }

  @Override
  public void compute(List<InputRow> rows, A[] weights, double[][] scores) {
    for (int r = 0; r < rows.size(); r++) {
      featurizer.featurize(rows.get(r).indices(), rows.get(r).values(), block.row(r));
    }
    block.multiply(weights, scores);
  }

  @Override
  public void accumulate(double[][] factors) {
    block.addCombinations(factors, partial);
    undrained += capacity();
    if (undrained >= ROWS_PER_DRAIN) {
      drain(partial);
      undrained = 0;
    }
  }

  @Override
  public double[][] sums() {
    return drain(partial);
  }

  @Override
  public void copyColumns(A[] out, int column) {
    loops.setColumns(block.rows(), out, column, width);
  }
}
