package sparkfastfood.ml;

import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.table.ColumnFacts;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;

/**
 * How a column was read.
 *
 * @param kind number, date, category, text, list, vector, or unused
 * @param description that in words, or why the column was left out
 * @param width the size of a column of vectors, and otherwise 1
 */
public record ColumnReading(
    String name, String kind, String description, Remark remark, int width) {
  /** How much the user should hear of it. */
  public enum Remark {
    NONE,
    /** It has units, missing cells or the like. */
    NOTEWORTHY,
    /** It is not read as it stands. */
    IRREGULAR,
    /** Left out as text that only names its rows. */
    IDENTIFIER,
    /** Left out as numbers that only count their rows. */
    COUNTER
  }

  public boolean isUsed() {
    return !kind.equals(Reading.Kind.UNUSED.toString());
  }

  /** The readings are those of a model on this coder. */
  static List<ColumnReading> of(TableCoder coder, List<Reading> readings) {
    return IntStream.range(0, readings.size())
        .mapToObj(
            c -> {
              Reading reading = readings.get(c);
              ColumnFacts facts = coder.columns().get(c);
              Remark remark =
                  coder.isIdentifier(c) && reading.kind() == Reading.Kind.UNUSED
                      ? facts.reading().kind() == Reading.Kind.UNUSED
                              && !facts.reading().reason().isEmpty()
                          ? Remark.COUNTER
                          : Remark.IDENTIFIER
                      : switch (facts.standing()) {
                        case PLAIN -> Remark.NONE;
                        case NOTEWORTHY, IDENTIFIER -> Remark.NOTEWORTHY;
                        case IRREGULAR -> Remark.IRREGULAR;
                      };
              String kind =
                  switch (reading.tokeniser().style()) {
                    case NONE -> reading.kind().toString();
                    case ITEMS -> "list";
                    case WORDS, NAMES -> "text";
                  };
              return new ColumnReading(
                  reading.name(),
                  kind,
                  coder.description(c),
                  remark,
                  Math.max(1, reading.vectorWidth()));
            })
        .toList();
  }
}
