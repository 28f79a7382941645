package sparkfastfood.job.read;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads LIBSVM text as a label, kept as typed, and a sparse vector. Spark's takes only numbers. */
final class LibsvmReader {
  static final String FEATURES = "features";

  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Pattern ENTRY = Pattern.compile("(qid|\\d+):[^\\s,;:]+");

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Entries(@Nullable String label, int[] indices, double[] values) {}

  private LibsvmReader() {}

  static boolean recognises(List<String> head) {
    List<String[]> lines =
        head.stream().map(LibsvmReader::words).filter(words -> words.length > 1).limit(50).toList();
    long matching =
        lines.stream()
            .filter(
                words ->
                    !words[0].matches(".*[,;|].*[,;|].*")
                        && Stream.of(words).skip(1).allMatch(word -> ENTRY.matcher(word).matches()))
            .count();
    return 2 * matching > lines.size();
  }

  private static String[] words(String line) {
    int comment = line.indexOf('#');
    String text = CellParser.trim(comment < 0 ? line : line.substring(0, comment));
    return text.isEmpty() ? new String[0] : SPACES.split(text, -1);
  }

  /**
   * @param trained the training file's indices, or null to find this file's, in one pass
   */
  static Table read(TextFiles files, ReadOptions options, @Nullable IndexRange trained)
      throws IOException {
    CellParser parser = CellParser.plain(options);
    JavaRDD<Entries> entries = files.read(true, lines -> () -> next(lines, parser));
    IndexRange range = trained != null ? trained : range(entries);
    StructType schema =
        new StructType()
            .add("label", DataTypes.StringType)
            .add(FEATURES, SQLDataTypes.VectorType());
    return new Table(
        files.name(),
        schema,
        entries.map(row -> toRow(row, range)),
        new Dialect(Format.LIBSVM, ',', parser, true, false, range),
        List.of());
  }

  private static IndexRange range(JavaRDD<Entries> entries) {
    int[] ends =
        entries
            .filter(row -> row.indices.length > 0)
            .map(row -> new int[] {row.indices[0], row.indices[row.indices.length - 1]})
            .fold(
                new int[] {1, 1}, (a, b) -> new int[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])});
    return new IndexRange(ends[0], ends[1]);
  }

  /** An index above the range was always zero in training, so it tells the model nothing. */
  private static Row toRow(Entries row, IndexRange range) {
    if (row.indices.length > 0 && row.indices[0] < range.first()) {
      throw new BadInputException(
          "This file has a feature 0, but the training file counted from 1. Number both alike.");
    }
    int[] positions =
        Arrays.stream(row.indices)
            .filter(index -> index <= range.last())
            .map(index -> index - range.first())
            .toArray();
    return RowFactory.create(
        row.label,
        Vectors.sparse(
            range.last() - range.first() + 1,
            positions,
            Arrays.copyOf(row.values, positions.length)));
  }

  private static @Nullable Entries next(TextPiece.Lines lines, CellParser parser) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] words = words(line);
      if (words.length > 0) {
        return parse(words, lines, parser);
      }
    }
    return null;
  }

  private static Entries parse(String[] words, TextPiece.Lines lines, CellParser parser) {
    boolean labelled = !ENTRY.matcher(words[0]).matches();
    TreeMap<Integer, Double> entries = new TreeMap<>();
    for (int i = labelled ? 1 : 0; i < words.length; i++) {
      String word = words[i];
      if (word.startsWith("qid:")) {
        continue;
      }
      int colon = word.indexOf(':');
      double index = colon < 0 ? Double.NaN : parser.number(word.substring(0, colon));
      double value = parser.number(word.substring(colon + 1));
      if (index > Table.MAX_VECTOR_WIDTH) {
        throw new BadInputException(
            "%s has the index %.0f, over the limit of %d. Hash the features into fewer.",
            lines.where(), index, Table.MAX_VECTOR_WIDTH);
      }
      if (!(index >= 0 && index == Math.rint(index))
          || Double.isNaN(value)
          || entries.put((int) index, value) != null) {
        throw new BadInputException(
            "%s has %s, which is not a new index, a colon and a finite number. Mend it, or check --format.",
            lines.where(), BadInputException.quote(word));
      }
    }
    return new Entries(
        labelled ? words[0] : null,
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().stream().mapToDouble(Double::doubleValue).toArray());
  }
}
