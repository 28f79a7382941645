package sparkfastfood.job.read;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * An input's rows, not yet read.
 *
 * @param notes what was assumed about the file, for the user to check
 */
public record Table(
    String name, StructType schema, JavaRDD<Row> rows, Dialect dialect, List<String> notes) {
  public static final int MAX_COLUMNS = 4096;
  public static final int MAX_VECTOR_WIDTH = 1 << 22;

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
  public static Table of(String name, Dataset<Row> data, Format format, ReadOptions options) {
    return new Table(
        name,
        data.schema(),
        data.javaRDD(),
        new Dialect(format, ',', CellParser.plain(options), true, false),
        List.of());
  }

  public List<String> names() {
    return List.of(schema.fieldNames());
  }

  /** The column of this name, whatever its letter case and the spaces round it, or -1. */
  public int find(String column) {
    List<String> names = names();
    return names.contains(column)
        ? names.indexOf(column)
        : names.stream().map(Table::fold).toList().indexOf(fold(column));
  }

  private static String fold(String name) {
    return Normalizer.normalize(CellParser.trim(name), Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT);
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
