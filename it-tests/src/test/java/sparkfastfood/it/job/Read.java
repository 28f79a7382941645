package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.function.Executable;
import picocli.CommandLine;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.table.text.Texts;

/** An input as the job reads it, with no training: its cells as text, and all that it says. */
record Read(Table table, List<List<String>> rows, String said) {
  static Read of(Object input, String... flags) throws IOException {
    return of(input, CommandLine.populateCommand(new ReadOptions(), flags));
  }

  static Read of(Object input, ReadOptions options, String... expectedNames) throws IOException {
    SparkSession spark = LocalSpark.spark();
    InputSource source = InputSource.find(input.toString(), InputSource.hadoop(spark));
    return of(Tables.open(spark, source, options, List.of(expectedNames), null));
  }

  static Read of(Table table) {
    List<String[]> rows =
        table
            .rows()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(i -> row.isNullAt(i) ? "" : Texts.of(row.get(i)))
                        .toArray(String[]::new))
            .collect();
    Stream<String> said = Stream.concat(table.notes().stream(), table.remarks().get().stream());
    return new Read(table, rows.stream().map(List::of).toList(), String.join("\n", said.toList()));
  }

  /** The names and the rows, with nothing quoted. */
  String text() {
    StringBuilder text = new StringBuilder(String.join(",", table.names()) + "\n");
    rows.forEach(row -> text.append(String.join(",", row)).append('\n'));
    return text.toString();
  }

  Read is(String expected) {
    assertEquals(expected, text());
    return this;
  }

  Read says(String... parts) {
    assertTrue(Stream.of(parts).allMatch(said::contains), said);
    return this;
  }

  /** Asserts the kind of failure that the job ends with status 2, and parts of its message. */
  static void assertMistake(Executable work, String... parts) {
    Exception failure = assertThrows(Exception.class, work);
    BadInputException mistake = ExceptionUtils.throwableOfType(failure, BadInputException.class);
    assertTrue(
        mistake != null && Stream.of(parts).allMatch(mistake.getMessage()::contains),
        failure.toString());
  }
}
