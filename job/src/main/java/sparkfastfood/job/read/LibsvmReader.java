package sparkfastfood.job.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Reads LIBSVM text as a label, kept as typed, and a sparse vector. Spark's takes only numbers. */
final class LibsvmReader {
  static final String FEATURES = "features";

  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Pattern ENTRY = Pattern.compile("(qid|\\d+):[^\\s,;:]*");

  /** The widest vector that the library takes. */
  private static final int MAX_INDEX = 1 << 22;

  private LibsvmReader() {}

  static boolean recognises(List<String> head) {
    List<String[]> lines =
        head.stream().map(LibsvmReader::words).filter(words -> words.length > 1).limit(50).toList();
    long matching =
        lines.stream()
            .filter(
                words ->
                    !words[0].matches(".*[,;|].*[,;|].*|\\d+[-/.]\\d+[-/.]\\d+")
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
    FieldParser parser = FieldParser.plain(options);
    int depth = files.source().depth();
    boolean lenient = options.keepsBrokenRows;
    // A line's label and its folders' values, with its entries under the file's own indices, or
    // none
    // if it is broken. Kryo knows these classes.
    JavaRDD<Tuple2<String[], @Nullable SparseVector>> entries =
        files.read(
            true,
            lines -> {
              List<String> folderFields =
                  List.copyOf(InputSource.folderFields(lines.file(), depth).values());
              return () -> next(lines, parser, folderFields, lenient);
            });
    IndexRange range =
        trained != null
            ? trained
            : range(entries.persist(StorageLevel.DISK_ONLY()).map(Tuple2::_2));
    StructType schema =
        new StructType()
            .add("label", DataTypes.StringType)
            .add(
                FEATURES,
                SQLDataTypes.VectorType(),
                true,
                range.first() == 0
                    ? new MetadataBuilder().putLong(Table.FIRST_INDEX, 0).build()
                    : Metadata.empty());
    for (String name : files.source().folderColumns()) {
      schema = schema.add(name, DataTypes.StringType);
    }
    return new Table(
        files.name(),
        schema,
        entries.map(row -> toRow(row._1(), row._2(), range)),
        new Dialect(Format.LIBSVM, ',', parser, true, false, range),
        List.of());
  }

  private static IndexRange range(JavaRDD<@Nullable SparseVector> entries) {
    int[] ends =
        entries
            .map(row -> row == null ? new int[0] : row.indices())
            .filter(indices -> indices.length > 0)
            .map(indices -> new int[] {indices[0], indices[indices.length - 1]})
            .fold(
                new int[] {1, 1}, (a, b) -> new int[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])});
    return new IndexRange(ends[0], ends[1]);
  }

  /** An index above the range was always zero in training, so it tells the model nothing. */
  private static Row toRow(String[] texts, @Nullable SparseVector entries, IndexRange range) {
    int[] indices = entries == null ? new int[0] : entries.indices();
    if (indices.length > 0 && indices[0] < range.first()) {
      throw new BadInputException(
          "This file has a feature 0, but the training file counted from 1. Number both alike.");
    }
    int[] positions =
        Arrays.stream(indices)
            .filter(index -> index <= range.last())
            .map(index -> index - range.first())
            .toArray();
    double[] values =
        entries == null ? new double[0] : Arrays.copyOf(entries.values(), positions.length);
    List<Object> fields = new ArrayList<>(Arrays.asList(texts));
    fields.add(1, Vectors.sparse(range.last() - range.first() + 1, positions, values));
    return entries == null ? new BrokenRow(fields.toArray()) : RowFactory.create(fields.toArray());
  }

  private static @Nullable Tuple2<String[], @Nullable SparseVector> next(
      TextPiece.Lines lines, FieldParser parser, List<String> folderFields, boolean lenient) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] words = words(line);
      if (words.length > 0) {
        boolean labelled = !ENTRY.matcher(words[0]).matches();
        String[] texts =
            Stream.concat(Stream.of(labelled ? words[0] : null), folderFields.stream())
                .toArray(String[]::new);
        try {
          return new Tuple2<>(texts, parse(words, labelled, lines, parser));
        } catch (BadInputException mistake) {
          if (!lenient) {
            throw mistake;
          }
          texts[0] = line;
          return new Tuple2<>(texts, null);
        }
      }
    }
    return null;
  }

  private static SparseVector parse(
      String[] words, boolean labelled, TextPiece.Lines lines, FieldParser parser) {
    TreeMap<Integer, Double> entries = new TreeMap<>();
    for (int i = labelled ? 1 : 0; i < words.length; i++) {
      String word = words[i];
      if (word.startsWith("qid:")) {
        continue;
      }
      int colon = word.indexOf(':');
      double index = colon < 0 ? Double.NaN : bare(word.substring(0, colon));
      String field = word.substring(colon + 1);
      boolean missing = colon >= 0 && (parser.text(field) == null || Spelling.isInfinity(field));
      double value = missing ? Double.NaN : bare(field);
      if (index > MAX_INDEX) {
        throw new BadInputException(
            "%s has the index %.0f, over the limit of %d. Hash the features into fewer.",
            lines.where(), index, MAX_INDEX);
      }
      if (!(index >= 0 && index == Math.rint(index))
          || (Double.isNaN(value) && !missing)
          || entries.put((int) index, value) != null) {
        throw new BadInputException(
            "%s has %s, which is not a new index, a colon and a number. Mend it, or check --format.",
            lines.where(), BadInputException.quote(word));
      }
    }
    return new SparseVector(
        MAX_INDEX + 1,
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  private static double bare(String text) {
    NumberText number = NumberText.parse(text, false);
    return number == null || !number.unit().isEmpty() ? Double.NaN : number.value();
  }
}
