package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.ml.rows.Parcel;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.table.ColumnCoder.Verdict;
import sparkfastfood.table.TableCoder;

/** Counts, for each input, the cells that are unlike training's. Gathered in parts and merged. */
@SuppressWarnings("EnumOrdinal") // The counts are never saved.
public final class Drift implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A column is reported once this share of its cells is unfamiliar, beyond the share in training.
   */
  private static final double LARGELY = 0.2;

  private static final int MAX_LISTED = 10;
  private static final Map<Verdict, String> WORDS =
      Map.of(
          Verdict.MISSING,
          "missing",
          Verdict.UNREADABLE,
          "unreadable",
          Verdict.NEW,
          "new",
          Verdict.FAR,
          "far outside the training range");

  private final long[][] counts;
  private final String[] examples;

  private Drift(int columns) {
    this.counts = new long[columns][Verdict.values().length];
    this.examples = new String[columns];
    Arrays.fill(examples, "");
  }

  /** Sentences for the user, from one pass over rows that hold the encoder's inputs. */
  public static List<String> describe(
      String file, JavaRDD<@Nullable Object[]> rows, TableEncoderModel encoder) {
    Broadcast<Parcel<TableEncoderModel>> shared =
        new JavaSparkContext(rows.context()).broadcast(new Parcel<>(encoder));
    List<TableCoder.Column> columns = encoder.coder().inputs();
    JavaRDD<Drift> parts =
        rows.mapPartitions(
            part -> {
              List<TableCoder.Column> own = shared.value().value().coder().inputs();
              Drift drift = new Drift(own.size());
              part.forEachRemaining(cells -> drift.add(own, cells));
              return List.of(drift).iterator();
            });
    return new Merging(2)
        .aggregate(parts, new Drift(columns.size()), Drift::merge, Drift::merge)
        .describe(file, columns);
  }

  private void add(List<TableCoder.Column> columns, @Nullable Object[] cells) {
    for (int i = 0; i < counts.length; i++) {
      Verdict verdict =
          Objects.requireNonNull(columns.get(i).coder()).judge(TableRows.cell(cells[i]));
      counts[i][verdict.ordinal()]++;
      if (verdict != Verdict.FAMILIAR && verdict != Verdict.MISSING && examples[i].isEmpty()) {
        examples[i] = BadInputException.quote(String.valueOf(cells[i]));
      }
    }
  }

  private Drift merge(Drift other) {
    for (int i = 0; i < counts.length; i++) {
      for (int v = 0; v < counts[i].length; v++) {
        counts[i][v] += other.counts[i][v];
      }
      examples[i] = examples[i].isEmpty() ? other.examples[i] : examples[i];
    }
    return this;
  }

  private List<String> describe(String file, List<TableCoder.Column> columns) {
    List<String> largely = new ArrayList<>();
    List<String> few = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      long[] own = counts[i];
      long rows = Arrays.stream(own).sum();
      String name = BadInputException.quote(columns.get(i).name());
      String found =
          Stream.of(Verdict.values())
                  .filter(verdict -> verdict != Verdict.FAMILIAR && own[verdict.ordinal()] > 0)
                  .map(verdict -> own[verdict.ordinal()] + " " + WORDS.get(verdict))
                  .collect(Collectors.joining(", "))
              + (examples[i].isEmpty() ? "" : ", such as " + examples[i]);
      double usual = columns.get(i).usualStrangers();
      if (1 - (double) own[Verdict.FAMILIAR.ordinal()] / rows >= usual + LARGELY * (1 - usual)
          && usual < 1 - LARGELY) {
        largely.add(
            "In %s, column %s is largely unlike training's: of %d cells, %s."
                .formatted(file, name, rows, found));
      } else if (!examples[i].isEmpty() && usual < LARGELY) {
        few.add(name + " has " + found);
      }
    }
    List<String> sentences =
        new ArrayList<>(largely.subList(0, Math.min(MAX_LISTED, largely.size())));
    if (largely.size() > MAX_LISTED) {
      sentences.add("So are %d more columns.".formatted(largely.size() - MAX_LISTED));
    }
    if (!few.isEmpty()) {
      sentences.add(
          "In "
              + file
              + ", a few cells are unlike training's: "
              + String.join("; ", few.subList(0, Math.min(MAX_LISTED / 2, few.size())))
              + (few.size() > MAX_LISTED / 2 ? "; ..." : "."));
    }
    return sentences;
  }
}
