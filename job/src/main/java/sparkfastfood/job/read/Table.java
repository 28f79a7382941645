package sparkfastfood.job.read;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.table.text.Texts;

/**
 * An input's rows, not yet read.
 *
 * @param notes what was assumed about the file, for the user to check
 * @param remarks the same, from the executors, once the rows have been read
 */
public record Table(
    String name,
    StructType schema,
    JavaRDD<Row> rows,
    Dialect dialect,
    List<String> notes,
    Supplier<List<String>> remarks) {
  public static final int MAX_COLUMNS = 4096;

  /** The key in a vector column's metadata that tells an export to count sparse indices from 0. */
  public static final String FIRST_INDEX = "fastfood_firstIndex";

  Table(String name, StructType schema, JavaRDD<Row> rows, Dialect dialect, List<String> notes) {
    this(name, schema, rows, dialect, notes, List::of);
  }

  public Table {
    if (schema.size() > MAX_COLUMNS) {
      throw tooManyColumns();
    }
  }

  static BadInputException tooManyColumns() {
    return new BadInputException(
        "The table is over the limit of %d columns. Save wide data as LIBSVM, or as Parquet with one vector column.",
        MAX_COLUMNS);
  }

  /** A table that is already in Spark. */
  static Table of(
      String name, StructType schema, JavaRDD<Row> rows, Format format, ReadOptions options) {
    return new Table(
        name,
        schema,
        rows,
        new Dialect(format, ',', FieldParser.plain(options), true, false),
        List.of());
  }

  public List<String> names() {
    return List.of(schema.fieldNames());
  }

  /** The column of exactly this name, or else whatever its case and the spaces round it, or -1. */
  public int find(String column) {
    List<String> typed =
        Stream.of(schema.fields()).map(field -> String.join(".", FlatColumns.path(field))).toList();
    int exact = names().contains(column) ? names().indexOf(column) : typed.indexOf(column);
    return exact >= 0 ? exact : names().stream().map(Table::fold).toList().indexOf(fold(column));
  }

  private static String fold(String name) {
    return Normalizer.normalize(Texts.trim(name), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /** The column that a flag gives, by name or by its position from 1. */
  public int require(String flag, String column) {
    int found = find(column);
    int position =
        found < 0 && column.matches("[1-9]\\d{0,3}") ? Integer.parseInt(column) - 1 : found;
    if (position < 0 || position >= schema.size()) {
      throw new BadInputException(
          "%s has no column %s. Give %s one of: %s.",
          name, BadInputException.quote(column), flag, someNames());
    }
    return position;
  }

  public String someNames() {
    return names().stream()
            .limit(30)
            .map(BadInputException::quote)
            .collect(Collectors.joining(", "))
        + (schema.size() > 30 ? ", ..." : "");
  }
}
