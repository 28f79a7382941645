package sparkfastfood.job.read;

import java.io.IOException;
import java.io.Serializable;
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
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.Parcel;
import sparkfastfood.table.TableTrainer;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Reads LIBSVM text as a label, kept as typed, and a sparse vector. Spark's takes only numbers. */
final class LibsvmReader {
  static final String FEATURES = "features";

  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Pattern ENTRY = Pattern.compile("(qid|\\d+):[^\\s,;:]*");

  /** A line's label, its entries under the file's own indices , and its folders' cells. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Entries(
      @Nullable String label,
      int[] indices,
      double[] values,
      List<String> folderCells,
      boolean broken)
      implements Serializable {}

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
    String text = Texts.trim(comment < 0 ? line : line.substring(0, comment));
    return text.isEmpty() ? new String[0] : SPACES.split(text, -1);
  }

  /**
   * @param trained the training file's indices, or null to find this file's, in one pass
   */
  static Table read(TextFiles files, ReadOptions options, @Nullable IndexRange trained)
      throws IOException {
    CellParser parser = CellParser.plain(options);
    int depth = files.source().depth();
    boolean lenient = options.keepsBrokenRows;
    JavaRDD<Parcel<Entries>> parsed =
        files.read(
            true,
            lines -> {
              List<String> folderCells =
                  List.copyOf(Source.folderCells(lines.file(), depth).values());
              return () -> next(lines, parser, folderCells, lenient);
            });
    JavaRDD<Entries> entries =
        (trained != null ? parsed : parsed.persist(StorageLevel.DISK_ONLY())).map(Parcel::value);
    IndexRange range = trained != null ? trained : range(entries);
    StructType schema =
        new StructType()
            .add("label", DataTypes.StringType)
            .add(FEATURES, SQLDataTypes.VectorType());
    for (String name :
        Table.distinct(
                Stream.concat(
                        Stream.of(schema.fieldNames()), files.source().folderColumns().stream())
                    .toList())
            .stream()
            .skip(2)
            .toList()) {
      schema = schema.add(name, DataTypes.StringType);
    }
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
    Object[] cells =
        Stream.concat(
                Stream.of(
                    row.label,
                    Vectors.sparse(
                        range.last() - range.first() + 1,
                        positions,
                        Arrays.copyOf(row.values, positions.length))),
                row.folderCells.stream())
            .toArray();
    return row.broken ? new BrokenRow(cells) : RowFactory.create(cells);
  }

  private static @Nullable Parcel<Entries> next(
      TextPiece.Lines lines, CellParser parser, List<String> folderCells, boolean lenient) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] words = words(line);
      if (words.length > 0) {
        try {
          return new Parcel<>(parse(words, lines, parser, folderCells));
        } catch (BadInputException mistake) {
          if (!lenient) {
            throw mistake;
          }
          return new Parcel<>(new Entries(line, new int[0], new double[0], folderCells, true));
        }
      }
    }
    return null;
  }

  private static Entries parse(
      String[] words, TextPiece.Lines lines, CellParser parser, List<String> folderCells) {
    boolean labelled = !ENTRY.matcher(words[0]).matches();
    TreeMap<Integer, Double> entries = new TreeMap<>();
    for (int i = labelled ? 1 : 0; i < words.length; i++) {
      String word = words[i];
      if (word.startsWith("qid:")) {
        continue;
      }
      int colon = word.indexOf(':');
      double index = colon < 0 ? Double.NaN : bare(word.substring(0, colon));
      String cell = word.substring(colon + 1);
      boolean missing = colon >= 0 && (parser.text(cell) == null || Spelling.isInfinity(cell));
      double value = missing ? Double.NaN : bare(cell);
      if (index > TableTrainer.MAX_VECTOR_WIDTH) {
        throw new BadInputException(
            "%s has the index %.0f, over the limit of %d. Hash the features into fewer.",
            lines.where(), index, TableTrainer.MAX_VECTOR_WIDTH);
      }
      if (!(index >= 0 && index == Math.rint(index))
          || (Double.isNaN(value) && !missing)
          || entries.put((int) index, value) != null) {
        throw new BadInputException(
            "%s has %s, which is not a new index, a colon and a number. Mend it, or check --format.",
            lines.where(), BadInputException.quote(word));
      }
    }
    return new Entries(
        labelled ? words[0] : null,
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().stream().mapToDouble(Double::doubleValue).toArray(),
        folderCells,
        false);
  }

  private static double bare(String text) {
    NumberText number = NumberText.parse(text, false);
    return number == null || !number.unit().isEmpty() ? Double.NaN : number.value();
  }
}
