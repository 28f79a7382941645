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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipFile;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;
import org.jspecify.annotations.Nullable;

/** The lines that begin within a range of a file's bytes: one task's share of the input. */
record TextPiece(String path, long start, long end, ReadOptions options) {
  static final int MAX_LINE_BYTES = 1 << 24;

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** Gives each line in turn, and then null. */
  interface LineSource {
    @Nullable String next() throws IOException;
  }

  /** A line, and the position in the file after it. */
  private record Line(String text, long end) {}

  static boolean isZip(Path path, Configuration hadoop) throws IOException {
    return Arrays.equals(firstBytes(path, hadoop), new byte[] {'P', 'K', 3, 4});
  }

  static byte[] firstBytes(Path path, Configuration hadoop) throws IOException {
    try (InputStream in = InputSource.fileSystem(path, hadoop).open(path)) {
      return in.readNBytes(4);
    }
  }

  /** Pieces travel as text, because Kryo, if it is the serializer, cannot carry records. */
  String toText() {
    return start + " " + end + " " + path;
  }

  static TextPiece parse(String text, ReadOptions options) {
    String[] fields = text.split(" ", 3);
    return new TextPiece(fields[2], Long.parseLong(fields[0]), Long.parseLong(fields[1]), options);
  }

  String fileName() {
    return new Path(path).getName();
  }

  Lines open(Configuration hadoop) throws IOException {
    Path file = new Path(path);
    FSDataInputStream raw = InputSource.fileSystem(file, hadoop).open(file);
    Lines lines = new Lines(raw);
    boolean zipped = start == 0 && isZip(file, hadoop);
    try {
      if (start > 0) {
        raw.seek(start - 1);
        lines.fetched = start - 1;
        lines.skip(1); // The line under way belongs to the piece before.
      } else if (zipped) {
        lines.unzip(Compression.openZip(raw));
      } else {
        Compression.Unpacker unpacker = Compression.of(file, hadoop);
        lines.decode(unpacker == null ? raw : unpacker.open(raw));
      }
      return lines;
    } catch (IOException | RuntimeException failure) {
      IOUtils.closeStream(lines);
      throw refusal(fileName() + (zipped ? ", a workbook or zip archive," : ""), failure);
    }
  }

  private static BadInputException refusal(String what, Exception failure) {
    return failure instanceof BadInputException refusal
        ? refusal
        : new BadInputException(
            "%s cannot be read (%s). Check that the file is whole.",
            what, String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
  }

  /** UTF-16 without a mark shows in the zero byte of its first character. */
  private static String unmarkedEncoding(InputStream in) throws IOException {
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    return first == 0 && second > 0 ? "UTF-16BE" : first > 0 && second == 0 ? "UTF-16LE" : "UTF-8";
  }

  /**
   * The piece's lines, without their ends. A workbook and ARFF give CSV, and JSON a value a line.
   */
  final class Lines implements Closeable {
    private final Text bytes = new Text();
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private final List<Line> ahead = new ArrayList<>();
    private int taken;
    private LineReader reader;
    private LineSource source = this::readLine;
    private Closeable file;
    private long fetched;
    private long position;
    private long number;
    private String unit = "Line";
    final List<String> notes = new ArrayList<>();
    boolean workbook;
    boolean translated;
    boolean transcoded;
    boolean marked;
    boolean sawWindowsBytes;

    private Lines(InputStream in) {
      this.reader = new LineReader(in);
      this.file = in;
    }

    private void unzip(ZipFile zip) throws IOException {
      file = zip;
      if (Workbook.isOne(zip)) {
        source = Workbook.open(zip, fileName(), options, notes);
        workbook = true;
        translated = true;
        marked = true; // Its output is for Excel, which tells UTF-8 only by the mark.
      } else {
        decode(Compression.tableIn(zip, fileName(), notes));
      }
    }

    @SuppressWarnings("deprecation") // The builders are missing from Spark 3.5's oldest Commons IO.
    private void decode(InputStream unpacked) throws IOException {
      BOMInputStream unmarked =
          new BOMInputStream(
              unpacked,
              ByteOrderMark.UTF_8,
              ByteOrderMark.UTF_16LE,
              ByteOrderMark.UTF_16BE,
              ByteOrderMark.UTF_32LE,
              ByteOrderMark.UTF_32BE);
      InputStream in = new BufferedInputStream(unmarked);
      marked = unmarked.hasBOM();
      String charset =
          marked
              ? unmarked.getBOMCharsetName()
              : options.encoding != null ? options.encoding : unmarkedEncoding(in);
      transcoded = !Charset.forName(charset).equals(StandardCharsets.UTF_8);
      if (transcoded) {
        in =
            new BufferedInputStream(
                new ReaderInputStream(new InputStreamReader(in, charset), StandardCharsets.UTF_8));
      }
      fetched = marked ? ByteOrderMark.UTF_8.length() : 0;
      reader = new LineReader(in);
      in.mark(1 << 16);
      String opening = new String(in.readNBytes(1 << 16), StandardCharsets.US_ASCII);
      in.reset();
      if (!options.released && Arff.START.matcher(opening).lookingAt()) {
        Arff arff = new Arff();
        source = () -> Optional.ofNullable(readLine()).map(arff::toCsv).orElse(null);
        translated = true;
      } else if ((options.format == null || options.format == Format.JSON)
          && JsonReader.DOCUMENT.matcher(opening).lookingAt()) {
        source = JsonReader.values(in);
        unit = "Record";
        translated = true;
      }
    }

    /** The next line that begins in the piece, or null. */
    @Nullable String next() {
      String line = position < end ? ahead(0) : null;
      skip(line == null ? 0 : 1);
      return line;
    }

    /** A line to come, from 0, even beyond the piece; null at the end of the file. */
    @Nullable String ahead(int index) {
      try {
        for (String line; taken + index >= ahead.size() && (line = source.next()) != null; ) {
          ahead.add(new Line(line, fetched));
        }
      } catch (IOException | RuntimeException failure) {
        throw refusal(where(ahead.size() - taken + 1), failure);
      }
      return taken + index < ahead.size() ? ahead.get(taken + index).text : null;
    }

    void skip(int count) {
      for (int i = 0; i < count && ahead(0) != null; i++, number++) {
        position = ahead.get(taken++).end;
      }
      if (2 * taken >= ahead.size()) {
        ahead.subList(0, taken).clear();
        taken = 0;
      }
    }

    private @Nullable String readLine() throws IOException {
      int consumed = reader.readLine(bytes, MAX_LINE_BYTES, MAX_LINE_BYTES + 2);
      fetched += consumed;
      if (bytes.getLength() >= MAX_LINE_BYTES) {
        throw new BadInputException(
            "%s is over the limit of %d MiB. Check that the file is text with one row a line.",
            where(ahead.size() - taken + 1), MAX_LINE_BYTES >> 20);
      }
      return consumed == 0 ? null : decodeLine();
    }

    private String decodeLine() {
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

    /** What tells this piece from every other. */
    String id() {
      return path + " " + start;
    }

    /** The line last read, for a message. */
    String where() {
      return where(0);
    }

    private String where(int linesOn) {
      return startsFile()
          ? unit + " " + (number + linesOn) + " of " + fileName()
          : "The line "
              + (linesOn == 0 ? "ending at" : "after")
              + " byte "
              + position
              + " of "
              + fileName();
    }

    @Override
    public void close() throws IOException {
      IOUtils.closeStream(reader);
      file.close();
    }
  }
}
