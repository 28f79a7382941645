package sparkfastfood.ml;

import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;

/**
 * How a column was read.
 *
 * @param kind number, date, category, text, list, vector, or unused
 * @param description that in words, or why the column was left out
 * @param width the size of a column of vectors, and otherwise 1
 */
public record ColumnReading(
    String name, String kind, String description, Remark remark, int width) {
  /** How much attention the column deserves in a report. */
  public enum Remark {
    NONE,
    /** It has units, missing values or the like. */
    NOTEWORTHY,
    /** It is read as another type than it seems to have, or has unreadable values. */
    IRREGULAR,
    /** Left out as text that only names its rows. */
    IDENTIFIER,
    /** Left out as numbers that only count their rows. */
    COUNTER
  }

  public boolean isUsed() {
    return !kind.equals(ColumnType.Kind.UNUSED.toString());
  }

  /** Describes the columns of a model that has this encoder and parses rows with these types. */
  static List<ColumnReading> of(FeatureEncoder encoder, List<ColumnType> columnTypes) {
    return IntStream.range(0, columnTypes.size())
        .mapToObj(
            c -> {
              ColumnType columnType = columnTypes.get(c);
              ColumnStats stats = encoder.columns().get(c);
              Remark remark =
                  encoder.isIdentifier(c) && columnType.kind() == ColumnType.Kind.UNUSED
                      ? stats.columnType().kind() == ColumnType.Kind.UNUSED
                              && !stats.columnType().reason().isEmpty()
                          ? Remark.COUNTER
                          : Remark.IDENTIFIER
                      : switch (stats.standing()) {
                        case PLAIN -> Remark.NONE;
                        case NOTEWORTHY, IDENTIFIER -> Remark.NOTEWORTHY;
                        case IRREGULAR -> Remark.IRREGULAR;
                      };
              String kind =
                  switch (columnType.tokeniser().style()) {
                    case NONE -> columnType.kind().toString();
                    case ITEMS -> "list";
                    case WORDS, NAMES -> "text";
                  };
              return new ColumnReading(
                  columnType.name(),
                  kind,
                  encoder.description(c),
                  remark,
                  Math.max(1, columnType.vectorWidth()));
            })
        .toList();
  }
}
