package sparkfastfood.job.read;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;
import org.jspecify.annotations.Nullable;

/**
 * The lines that begin within a range of a file's bytes: one task's share of the input.
 *
 * @param encoding null to go by the byte-order mark, and failing that by each line's bytes
 * @param sheet of a workbook; null for its first
 */
record TextPiece(
    String path, long start, long end, @Nullable String encoding, @Nullable String sheet) {
  static final int MAX_LINE_BYTES = 1 << 24;

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  static boolean isZip(Path path, Configuration hadoop) throws IOException {
    return Arrays.equals(firstBytes(path, hadoop), new byte[] {'P', 'K', 3, 4});
  }

  static byte[] firstBytes(Path path, Configuration hadoop) throws IOException {
    try (InputStream in = path.getFileSystem(hadoop).open(path)) {
      return in.readNBytes(4);
    }
  }

  String toText() {
    return String.join(
        "\0",
        Long.toString(start),
        Long.toString(end),
        Objects.toString(encoding, ""),
        Objects.toString(sheet, ""),
        path);
  }

  static TextPiece parse(String text) {
    String[] fields = text.split("\0", 5);
    return new TextPiece(
        fields[4],
        Long.parseLong(fields[0]),
        Long.parseLong(fields[1]),
        fields[2].isEmpty() ? null : fields[2],
        fields[3].isEmpty() ? null : fields[3]);
  }

  String fileName() {
    return new Path(path).getName();
  }

  Lines open(Configuration hadoop) throws IOException {
    Path file = new Path(path);

    FSDataInputStream raw = file.getFileSystem(hadoop).open(file);
    if (start > 0) {
      raw.seek(start - 1);
      Lines lines = new Lines(raw, start - 1);
      lines.read(); // The line under way belongs to the piece before.
      return lines;
    }
    if (isZip(file, hadoop)) {
      Workbook.Opened book = Workbook.open(raw, fileName(), sheet);
      Lines lines = new Lines(book.csv(), 0);
      lines.marked = true; // Its output is for Excel, which tells UTF-8 only by the mark.
      lines.notes = book.notes();
      return lines;
    }
    Compression.Unpacker unpacker = Compression.of(file, hadoop);
    try {
      return fromStart(unpacker == null ? raw : unpacker.open(raw));
    } catch (IOException failure) {
      raw.close();
      throw new BadInputException(
          "%s cannot be read (%s). Check that the file is whole.",
          fileName(), String.valueOf(failure.getMessage()));
    }
  }

  @SuppressWarnings("deprecation") // The builders are missing from Spark 3.5's oldest Commons IO.
  private Lines fromStart(InputStream bytes) throws IOException {
    BOMInputStream unmarked =
        new BOMInputStream(
            bytes,
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE,
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE);
    InputStream in = new BufferedInputStream(unmarked);
    String charset =
        unmarked.hasBOM()
            ? unmarked.getBOMCharsetName()
            : encoding != null ? encoding : unmarkedEncoding(in);
    boolean transcoded = !Charset.forName(charset).equals(StandardCharsets.UTF_8);
    Lines lines =
        transcoded
            ? new Lines(
                new ReaderInputStream(new InputStreamReader(in, charset), StandardCharsets.UTF_8),
                0)
            : new Lines(in, unmarked.hasBOM() ? ByteOrderMark.UTF_8.length() : 0);
    lines.transcoded = transcoded;
    lines.marked = unmarked.hasBOM();
    return lines;
  }

  /** UTF-16 without a mark shows in the zero byte of its first character. */
  private static String unmarkedEncoding(InputStream in) throws IOException {
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    return first == 0 && second > 0 ? "UTF-16BE" : first > 0 && second == 0 ? "UTF-16LE" : "UTF-8";
  }

  /** The piece's lines, without their ends. */
  final class Lines implements Closeable {
    private final LineReader reader;
    private final Text bytes = new Text();
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private long position;
    private long number;
    List<String> notes = List.of();
    boolean transcoded;
    boolean marked;
    boolean sawWindowsBytes;

    private Lines(InputStream in, long position) {
      this.reader = new LineReader(in);
      this.position = position;
    }

    /** The next line that begins in the piece, or null. */
    @Nullable String next() {
      return position < end ? read() : null;
    }

    /** The next line even beyond the piece, to finish a record; null at the end of the file. */
    @Nullable String read() {
      try {
        int consumed = reader.readLine(bytes, MAX_LINE_BYTES, MAX_LINE_BYTES + 2);
        position += consumed;
        number++;
        if (bytes.getLength() >= MAX_LINE_BYTES) {
          throw new BadInputException(
              "%s is over the limit of %d MiB. Check that the file is text with one row a line.",
              where(), MAX_LINE_BYTES >> 20);
        }
        return consumed == 0 ? null : decode();
      } catch (IOException failure) {
        throw new BadInputException(
            "%s cannot be read (%s). Check that the file is whole.",
            where(), String.valueOf(failure.getMessage()));
      }
    }

    private String decode() {
      try {
        return utf8.decode(ByteBuffer.wrap(bytes.getBytes(), 0, bytes.getLength())).toString();
      } catch (CharacterCodingException notUtf8) {
        sawWindowsBytes = true;
        return decodeMixed();
      }
    }

    /**
     * Only the bytes that are not UTF-8 are read as Windows-1252, so one stray byte spoils no other
     * letter.
     */
    private String decodeMixed() {
      ByteBuffer in = ByteBuffer.wrap(bytes.getBytes(), 0, bytes.getLength());
      CharBuffer out = CharBuffer.allocate(bytes.getLength());
      while (utf8.reset().decode(in, out, true).isError()) {
        out.put(new String(new byte[] {in.get()}, WINDOWS));
      }
      return out.flip().toString();
    }

    boolean endsFile() {
      return end == Long.MAX_VALUE;
    }

    Path file() {
      return new Path(path);
    }

    boolean startsFile() {
      return start == 0;
    }

    /** The line last read, for a message. */
    String where() {
      return startsFile()
          ? "Line " + number + " of " + fileName()
          : "The line ending at byte " + position + " of " + fileName();
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
