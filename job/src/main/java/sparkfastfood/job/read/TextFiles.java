package sparkfastfood.job.read;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

/**
 * Reads text in parallel through Hadoop's file system. Spark's text sources pass over files whose
 * names start with an underscore, and cannot skip a title or detect an encoding.
 */
final class TextFiles {
  private static final int HEAD_LINES = 2000;
  private static final int ENOUGH_LINES = 100;
  private static final int HEAD_FILES = 20;
  private static final int HEAD_CHARACTERS = 1 << 22;
  private static final long PIECE_BYTES = 1 << 25;

  /** Makes a piece's records: each call of the supplier gives the next, or null at the end. */
  interface Parser<T> extends Serializable {
    Supplier<@Nullable T> open(TextPiece.Lines lines);
  }

  private final SparkSession spark;
  private final InputSource source;
  private final ReadOptions options;
  private final Configuration hadoop;
  private final List<String> head = new ArrayList<>();

  /** The reader of the first file that is not blank, kept for the encoding that it detected. */
  private final TextPiece.Lines first;

  /** Reads the head of the input, which is all that the driver ever sees. */
  TextFiles(SparkSession spark, InputSource source, ReadOptions options) throws IOException {
    this.spark = spark;
    this.source = source;
    this.options = options;
    this.hadoop = InputSource.hadoop(spark);
    TextPiece.Lines found = null;
    int files = 0;
    // A small first part says too little of the table.
    for (int i = 0;
        i < source.files().size() && head.size() < ENOUGH_LINES && files < HEAD_FILES;
        i++) {
      try (TextPiece.Lines lines = whole(source.files().get(i)).open(hadoop)) {
        List<String> part = head(lines);
        if (part.stream().anyMatch(line -> !Texts.trim(line).isEmpty())) {
          found = found == null ? lines : found;
          files++;
          // Later parts repeat the title and the header, under comments of their own.
          head.addAll(
              part.stream()
                  .dropWhile(
                      line -> !head.isEmpty() && (line.startsWith("#") || head.contains(line)))
                  .toList());
        }
      }
    }
    if (found == null) {
      throw new BadInputException("%s is empty. Give a file with rows in it.", source.name());
    }
    this.first = found;
  }

  private static List<String> head(TextPiece.Lines lines) {
    List<String> head = new ArrayList<>();
    int characters = 0;
    int filled = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      head.add(line);
      characters += line.length() + 1;
      filled += line.isEmpty() ? 0 : 1;
      if (filled >= HEAD_LINES || (characters > HEAD_CHARACTERS && head.size() > 2)) {
        break;
      }
    }
    return head;
  }

  String name() {
    return source.name();
  }

  List<String> notes() {
    return first.notes;
  }

  boolean isWorkbook() {
    return first.workbook;
  }

  /** Whether its lines are not the file's own, but made from another format. */
  boolean isTranslated() {
    return first.translated;
  }

  InputSource source() {
    return source;
  }

  /** For what the executors find to tell the user. */
  CollectionAccumulator<Remarks.FileRemark> newRemarks() {
    return spark.sparkContext().collectionAccumulator();
  }

  List<String> head() {
    return head;
  }

  boolean guessedWindows() {
    return first.sawWindowsBytes;
  }

  boolean isPlainUtf8() {
    return !first.transcoded && !first.marked && !first.sawWindowsBytes;
  }

  /**
   * @param splittable whether a task may start at any line
   */
  <T> JavaRDD<T> read(boolean splittable, Parser<T> parser) throws IOException {
    List<TextPiece> pieces = new ArrayList<>();
    for (FileStatus file : source.files()) {
      if (splittable
          && !first.transcoded
          && !first.translated
          && file.getLen() > PIECE_BYTES
          && !TextPiece.isZip(file.getPath(), hadoop)
          && Compression.of(file.getPath(), hadoop) == null) {
        for (long start = 0; start < file.getLen(); start += PIECE_BYTES) {
          long end = start + PIECE_BYTES < file.getLen() ? start + PIECE_BYTES : Long.MAX_VALUE;
          pieces.add(new TextPiece(file.getPath().toString(), start, end, options));
        }
      } else {
        pieces.add(whole(file));
      }
    }
    // Broadcast, since reading it anew would take each of many small tasks longer than its rows do.
    Broadcast<SerializableConfiguration> settings =
        new JavaSparkContext(spark.sparkContext()).broadcast(new SerializableConfiguration(hadoop));
    ReadOptions sharedOptions = options;
    return new JavaSparkContext(spark.sparkContext())
        .parallelize(pieces.stream().map(TextPiece::toText).toList(), pieces.size())
        .flatMap(
            piece -> {
              TextPiece.Lines lines =
                  TextPiece.parse(piece, sharedOptions).open(settings.value().value());
              TaskContext.get()
                  .addTaskCompletionListener(
                      (TaskCompletionListener) task -> IOUtils.closeStream(lines));
              return Stream.generate(parser.open(lines)).takeWhile(Objects::nonNull).iterator();
            });
  }

  private TextPiece whole(FileStatus file) {
    return new TextPiece(file.getPath().toString(), 0, Long.MAX_VALUE, options);
  }
}
