package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.StatCounter;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.table.TableRow;

/**
 * Picks a row's inputs, label and weight out of a table.
 *
 * @param label null for rows that need none
 * @param weightColumn -1 if every row weighs 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Labelled(
    int[] inputs,
    @Nullable LabelSpec label,
    int labelColumn,
    int weightColumn,
    String weightName,
    CellParser parser)
    implements Serializable {
  /** How many rows there are of each kind. Gathered in parts and merged. */
  public static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;

    private final StatCounter labels = new StatCounter();
    private final Map<Double, Long> byClass = new HashMap<>();
    private long unlabelled;

    private String someUnknown = "";

    /** Those with a label, even of an unknown class. */
    public long rows() {
      return labels.count();
    }

    public long unlabelled() {
      return unlabelled;
    }

    /** Class -1 is that of labels that training never saw. */
    public long inClass(int number) {
      return byClass.getOrDefault((double) number, 0L);
    }

    public String someUnknown() {
      return someUnknown;
    }

    public double labelMean() {
      return labels.mean();
    }

    /** 1 for a constant label, so that it can be divided by. */
    public double labelDeviation() {
      return labels.stdev() > 0 ? labels.stdev() : 1;
    }

    private Counts merge(Counts other) {
      labels.merge(other.labels);
      other.byClass.forEach((number, count) -> byClass.merge(number, count, Long::sum));
      unlabelled += other.unlabelled;

      someUnknown = someUnknown.compareTo(other.someUnknown) < 0 ? other.someUnknown : someUnknown;
      return this;
    }
  }

  public static Labelled of(
      Table table, int[] inputs, @Nullable LabelSpec label, int labelColumn, int weightColumn) {
    return new Labelled(
        inputs,
        label,
        labelColumn,
        weightColumn,
        weightColumn < 0 ? "" : table.names().get(weightColumn),
        table.dialect().parser());
  }

  private ToDoubleFunction<RowCache.Numbered> labels() {
    ToDoubleFunction<@Nullable Object> encoder = label == null ? cell -> 0 : label.encoder(parser);
    return row -> encoder.applyAsDouble(labelColumn < 0 ? null : row.cells()[labelColumn]);
  }

  private double weight(RowCache.Numbered row) {
    double weight = weightColumn < 0 ? 1 : parser.number(row.cells()[weightColumn]);
    if (!(weight >= 0 && weight <= 1e100)) {
      throw new BadInputException(
          "The weight column %s holds %s in row %d. Give every row with a label a weight of 0 or more.",
          BadInputException.quote(weightName),
          BadInputException.quote(Objects.toString(row.cells()[weightColumn], "")),
          row.position() + 1);
    }
    return weight;
  }

  /** The rows with a label; for training, only those with a known one. */
  public JavaRDD<TableRow> rows(JavaRDD<RowCache.Numbered> rows, boolean training) {
    boolean knownOnly = training && label != null && !label.classes().isEmpty();
    return rows.mapPartitions(
        part -> {
          ToDoubleFunction<RowCache.Numbered> labels = labels();
          Iterator<@Nullable TableRow> picked =
              IteratorUtils.transformedIterator(
                  part,
                  row -> {
                    double value = labels.applyAsDouble(row);
                    return Double.isNaN(value) || (knownOnly && value < 0)
                        ? null
                        : new TableRow(
                            IntStream.of(inputs).mapToObj(i -> row.cells()[i]).toArray(),
                            value,
                            weight(row));
                  });
          return IteratorUtils.filteredIterator(picked, Objects::nonNull);
        });
  }

  public Counts count(JavaRDD<RowCache.Numbered> rows, boolean training) {
    boolean classes = label != null && !label.classes().isEmpty();
    JavaRDD<Counts> parts =
        rows.mapPartitions(
            part -> {
              ToDoubleFunction<RowCache.Numbered> labels = labels();
              Counts counts = new Counts();
              part.forEachRemaining(
                  row -> {
                    double value = labels.applyAsDouble(row);
                    if (Double.isNaN(value) || (training && classes && value < 0)) {
                      counts.unlabelled++;
                      return;
                    }
                    counts.labels.merge(value);
                    weight(row); // A bad one is refused before any training.
                    if (classes) {
                      counts.byClass.merge(value, 1L, Long::sum);
                    }
                    if (classes && value < 0 && counts.someUnknown.isEmpty()) {
                      counts.someUnknown = String.valueOf(row.cells()[labelColumn]);
                    }
                  });
              return List.of(counts).iterator();
            });
    return new Merging(2).aggregate(parts, new Counts(), Counts::merge, Counts::merge);
  }
}
