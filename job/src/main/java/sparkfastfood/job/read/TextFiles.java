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

/**
 * Reads text in parallel through Hadoop's file system. Spark's text sources pass over files whose
 * names start with an underscore, and cannot skip a title or detect an encoding.
 */
final class TextFiles {
  private static final int HEAD_LINES = 2000;
  private static final int HEAD_CHARACTERS = 1 << 22;
  private static final long PIECE_BYTES = 1 << 25;

  /** Makes a piece's records: each call of the supplier gives the next, or null at the end. */
  interface Parser<T> extends Serializable {
    Supplier<@Nullable T> open(TextPiece.Lines lines);
  }

  private final SparkSession spark;
  private final Source source;
  private final @Nullable String encoding;
  private final @Nullable String sheet;
  private final Configuration hadoop;
  private final List<String> notes;
  private final boolean workbook;
  private final List<String> head = new ArrayList<>();
  private final boolean transcoded;
  private final boolean guessedWindows;
  private final boolean plainUtf8;

  /** Reads the head of the first file, which is all that the driver ever sees. */
  TextFiles(SparkSession spark, Source source, ReadOptions options) throws IOException {
    this.spark = spark;
    this.source = source;
    this.encoding = options.encoding == null ? null : options.encoding.name();
    this.sheet = options.sheet;
    this.hadoop = Source.hadoop(spark);
    this.workbook = TextPiece.isZip(source.files().get(0).getPath(), hadoop);
    try (TextPiece.Lines lines = whole(source.files().get(0)).open(hadoop)) {
      int characters = 0;
      for (String line = lines.next(); line != null; line = lines.next()) {
        head.add(line);
        characters += line.length();
        if (head.size() >= HEAD_LINES || (characters > HEAD_CHARACTERS && head.size() > 2)) {
          break;
        }
      }
      this.notes = lines.notes;
      this.transcoded = lines.transcoded;
      this.guessedWindows = lines.sawWindowsBytes;
      this.plainUtf8 = !lines.transcoded && !lines.marked && !lines.sawWindowsBytes;
    }
  }

  String name() {
    return source.name();
  }

  List<String> notes() {
    return notes;
  }

  boolean isWorkbook() {
    return workbook;
  }

  Source source() {
    return source;
  }

  /** For what the executors find to tell the user. */
  CollectionAccumulator<String> newRemarks() {
    return spark.sparkContext().collectionAccumulator();
  }

  List<String> head() {
    return head;
  }

  boolean guessedWindows() {
    return guessedWindows;
  }

  boolean isPlainUtf8() {
    return plainUtf8;
  }

  /**
   * @param splittable whether a task may start at any line
   */
  <T> JavaRDD<T> read(boolean splittable, Parser<T> parser) throws IOException {
    List<TextPiece> pieces = new ArrayList<>();
    for (FileStatus file : source.files()) {
      if (splittable
          && !transcoded
          && !workbook
          && file.getLen() > PIECE_BYTES
          && Compression.of(file.getPath(), hadoop) == null) {
        for (long start = 0; start < file.getLen(); start += PIECE_BYTES) {
          long end = start + PIECE_BYTES < file.getLen() ? start + PIECE_BYTES : Long.MAX_VALUE;
          pieces.add(new TextPiece(file.getPath().toString(), start, end, encoding, sheet));
        }
      } else {
        pieces.add(whole(file));
      }
    }
    // Broadcast, since reading it anew would take each of many small tasks longer than its rows do.
    Broadcast<SerializableConfiguration> settings =
        new JavaSparkContext(spark.sparkContext()).broadcast(new SerializableConfiguration(hadoop));
    return new JavaSparkContext(spark.sparkContext())
        // As text, because Kryo, if it is the serializer, cannot carry records.
        .parallelize(pieces.stream().map(TextPiece::toText).toList(), pieces.size())
        .flatMap(
            piece -> {
              TextPiece.Lines lines = TextPiece.parse(piece).open(settings.value().value());
              TaskContext.get()
                  .addTaskCompletionListener(
                      (TaskCompletionListener) task -> IOUtils.closeStream(lines));
              return Stream.generate(parser.open(lines)).takeWhile(Objects::nonNull).iterator();
            });
  }

  private TextPiece whole(FileStatus file) {
    return new TextPiece(file.getPath().toString(), 0, Long.MAX_VALUE, encoding, sheet);
  }
}
