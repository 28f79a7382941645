package sparkfastfood.job.learn;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.RoleColumns;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.prepare.TestSplit;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;

/**
 * A file of its own to score on, which needs only the label and the columns in use. Its rows are
 * weighted if it has the weights.
 */
public final class TestFile implements AutoCloseable {
  private static final int SHOWN_CLASSES = 10;

  private final Labelled rows;

  /** Reads it, so that a fault in it stops the job before it trains. */
  public TestFile(Table table, Labelled training, Notes notes) {
    List<String> names = training.table().names();
    String label = names.get(training.roles().label());
    int labelColumn = TableSpec.locate(table, names, label, label);
    String weight = training.roles().weight() < 0 ? null : names.get(training.roles().weight());
    int weightColumn =
        weight == null
            ? -1
            : table.dialect().named()
                ? table.find(weight)
                : TableSpec.locate(table, names, label, weight);
    warnOfAbsentColumns(table, training, notes);
    this.rows =
        new Labelled(
            table,
            new RowCache(table),
            Map.of(label, labelColumn),
            RoleColumns.ofLabel(labelColumn, weightColumn),
            training.label(),
            TestSplit.NONE,
            true);
    try {
      table.remarks().get().forEach(notes::add);
      check(rows.count(), Objects.requireNonNull(training.label()).classes(), notes);
    } catch (Exception failure) { // SparkException is checked, but Scala does not declare it.
      close();
      throw failure;
    }
  }

  /** Only the fit will tell whether they are needed, and the user may not want to wait for it. */
  private static void warnOfAbsentColumns(Table table, Labelled training, Notes notes) {
    RoleColumns roles = training.roles();
    List<String> absent =
        training.columns().entrySet().stream()
            .filter(column -> !List.of(roles.weight(), roles.group()).contains(column.getValue()))
            .map(Map.Entry::getKey)
            .filter(name -> table.dialect().named() && table.find(name) < 0)
            .map(BadInputException::quote)
            .toList();
    if (!absent.isEmpty()) {
      notes.warn(
          "%s lacks %s, so a model that uses any such column cannot be scored on it. To train without one, pass --exclude."
              .formatted(table.name(), String.join(", ", absent)));
    }
  }

  private void check(Labelled.Counts counts, List<String> classes, Notes notes) {
    String file = rows.table().name();
    if (counts.rows() == 0) {
      throw new BadInputException(
          "%s has no row with a label to score on. Use predict for unlabelled rows.", file);
    }
    if (counts.unknown() > 0) {
      String spellings =
          "it has %s, where training had %s"
              .formatted(
                  BadInputException.quote(counts.someUnknown()),
                  classes.stream()
                          .limit(SHOWN_CLASSES)
                          .map(BadInputException::quote)
                          .collect(Collectors.joining(", "))
                      + (classes.size() > SHOWN_CLASSES ? ", ..." : ""));
      if (counts.unknown() == counts.rows()) {
        throw new BadInputException(
            "No label in %s is a known class: %s. Spell them alike.", file, spellings);
      }
      notes.warn(
          "In %s, %d label(s) match no class, and count as wrong: %s."
              .formatted(file, counts.unknown(), spellings));
    }
  }

  /** With the columns that a model reads. */
  public Labelled rowsFor(TableSpec spec) {
    Map<String, Integer> columns = new LinkedHashMap<>(rows.columns());
    spec.inputNames().forEach(name -> columns.put(name, spec.locate(rows.table(), name)));
    return new Labelled(
        rows.table(), rows.cache(), columns, rows.roles(), rows.label(), TestSplit.NONE, true);
  }

  @Override
  public void close() {
    rows.cache().close();
  }
}
