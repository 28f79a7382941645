package sparkfastfood.job.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.ColumnDrift;

/** Puts in words the values of a file that are unlike training's. */
public final class Drift {
  private static final int MAX_LISTED = 10;

  private Drift() {}

  public static List<String> describe(String file, List<ColumnDrift> columns) {
    List<String> largely =
        columns.stream().filter(ColumnDrift::drifted).map(column -> drifted(file, column)).toList();
    List<String> few =
        columns.stream()
            .filter(column -> !column.drifted() && column.hasSurprises())
            .map(column -> BadInputException.quote(column.column()) + " has " + found(column))
            .toList();
    List<String> sentences =
        new ArrayList<>(largely.subList(0, Math.min(MAX_LISTED, largely.size())));
    if (largely.size() > MAX_LISTED) {
      sentences.add("So are %d more columns.".formatted(largely.size() - MAX_LISTED));
    }
    if (!few.isEmpty()) {
      sentences.add(
          "In "
              + file
              + ", a few values are unlike training's: "
              + String.join("; ", few.subList(0, Math.min(MAX_LISTED / 2, few.size())))
              + (few.size() > MAX_LISTED / 2 ? "; ..." : "."));
    }
    return sentences;
  }

  private static String drifted(String file, ColumnDrift column) {
    List<String> reasons = new ArrayList<>();
    if (!found(column).isEmpty()) {
      reasons.add("of %d values, %s".formatted(column.rows(), found(column)));
    }
    if (column.shifted()) {
      reasons.add(
          String.format(
              Locale.ROOT,
              "the population stability index is %.2f, over its limit of %.2f",
              column.psi(),
              column.psiThreshold()));
    }
    String subject =
        column.isPrediction()
            ? "the predictions are"
            : "column " + BadInputException.quote(column.column()) + " is";
    return "In %s, %s largely unlike training's: %s."
        .formatted(file, subject, String.join("; ", reasons));
  }

  private static String found(ColumnDrift column) {
    return Stream.of(
                Map.entry("missing", column.missing()),
                Map.entry("unreadable", column.unreadable()),
                Map.entry("new", column.unseen()),
                Map.entry("far outside the training range", column.far()))
            .filter(kind -> kind.getValue() > 0)
            .map(kind -> kind.getValue() + " " + kind.getKey())
            .collect(Collectors.joining(", "))
        + (column.example().isEmpty()
            ? ""
            : ", such as " + BadInputException.quote(column.example()));
  }
}
