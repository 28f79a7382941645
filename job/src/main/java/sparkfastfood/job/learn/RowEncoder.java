package sparkfastfood.job.learn;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.TableCoder;

/** Encodes the cells of all the offered columns, with no query. */
final class RowEncoder implements Function<@Nullable Object[], InputRow> {
  private final TableCoder coder;
  private final int[] used;

  /** The cells that it will be given are in the order of the encoder's inputCols. */
  RowEncoder(TableEncoderModel encoder) {
    this.coder = encoder.coder();
    this.used = used(coder);
  }

  /** Where among the offered columns the coder's inputs are. */
  static int[] used(TableCoder coder) {
    return IntStream.range(0, coder.columns().size())
        .filter(i -> coder.columns().get(i).coder() != null)
        .toArray();
  }

  @Override
  public InputRow apply(@Nullable Object[] cells) {
    return coder.encode(IntStream.of(used).mapToObj(i -> TableRows.cell(cells[i])).toArray());
  }
}
