package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.LabelCensus;
import sparkfastfood.table.TableRow;

/**
 * The first pass of a table's fit. It counts the label's values, and draws a sample that may hold
 * all the rows.
 */
public final class TableSampler {
  private static final long SAMPLE_BYTES = 48L << 20;

  /** How the columns are read is decided on at most so many rows and values. */
  private static final int INFERENCE_ROWS = 1 << 13;

  private static final int INFERENCE_FIELDS = 1 << 19;

  private final HashSample<byte[]> sample;
  private final LabelCensus labels;

  private record Both(HashSample<byte[]> sample, LabelCensus labels) implements Serializable {
    Both add(TableRow row) {
      labels.add(row.label());
      addTo(sample, row);
      return this;
    }

    Both merge(Both other) {
      return new Both(sample.merge(other.sample), labels.merge(other.labels));
    }
  }

  /** Takes one pass, unless a few partitions hold most of the rows. */
  public TableSampler(JavaRDD<TableRow> rows, TreeAggregator aggregator) {
    HashSample<byte[]> empty =
        new HashSample<byte[]>(TrainingData.SAMPLE_ROWS, SAMPLE_BYTES).comparing(Arrays::equals);
    Both found =
        aggregator.aggregate(
            rows,
            new Both(empty.forOneOf(Math.max(1, rows.getNumPartitions())), new LabelCensus()),
            Both::add,
            Both::merge);
    this.sample = aggregator.settle(rows, found.sample, TableSampler::addTo);
    this.labels = found.labels;
  }

  private static HashSample<byte[]> addTo(HashSample<byte[]> sample, TableRow row) {
    long hash = row.hash();
    if (sample.wants(hash)) {
      byte[] packed = RawRows.pack(row);
      // A value takes eight bytes once it is parsed, however short it is.
      sample.add(hash, packed, 1, Math.max(packed.length, 4 * row.fields().length));
    }
    return sample;
  }

  public LabelCensus labels() {
    return labels;
  }

  private double sampledRows() {
    return sample.items().stream().mapToDouble(HashSample.Held::weight).sum();
  }

  /** An estimate, unless the sample is complete. */
  public double rows() {
    return sampledRows() * sample.distinct() / Math.max(1, sample.items().size());
  }

  /** Whether many rows have copies. */
  public boolean repeats() {
    return sampledRows() > 1.1 * sample.items().size();
  }

  /** The first of the sample's rows that pass a test. */
  public List<HashSample.Held<TableRow>> some(Predicate<TableRow> wanted) {
    List<HashSample.Held<TableRow>> rows = new ArrayList<>();
    long fields = 0;
    for (HashSample.Held<byte[]> held : sample.items()) {
      TableRow row = RawRows.unpack(held.item());
      if (wanted.test(row)) {
        rows.add(new HashSample.Held<>(held.hash(), row, held.weight(), held.size()));
        fields += row.size();
      }
      if (rows.size() >= INFERENCE_ROWS || fields >= INFERENCE_FIELDS) {
        break;
      }
    }
    return rows;
  }

  /**
   * Every row, each unpacked as it is asked for; or null if the table is larger than the sample.
   */
  public @Nullable List<TableRow> whole() {
    if (!sample.isComplete() || sampledRows() > TrainingData.SAMPLE_ROWS) {
      return null;
    }
    List<byte[]> packed =
        sample.items().stream()
            .flatMap(held -> Collections.nCopies((int) held.weight(), held.item()).stream())
            .toList();
    return new java.util.AbstractList<>() {
      @Override
      public TableRow get(int index) {
        return RawRows.unpack(packed.get(index));
      }

      @Override
      public int size() {
        return packed.size();
      }
    };
  }
}
