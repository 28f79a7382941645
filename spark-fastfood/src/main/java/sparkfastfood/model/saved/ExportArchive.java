package sparkfastfood.model.saved;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.security.DigestInputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiFunction;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.NamedArrays;

/** The file of an export: a zip archive, not compressed, of a readable manifest and the arrays. */
final class ExportArchive {
  private static final String FORMAT = "spark-fastfood-export";
  private static final String MANIFEST = "manifest.properties";
  private static final String ARRAYS = "arrays.bin";
  private static final int LONGEST_MANIFEST = 1 << 24;

  private ExportArchive() {}

  static void write(int version, Map<String, Object> facts, NamedArrays arrays, OutputStream out)
      throws IOException {
    // A stored entry must declare its size and its CRC before its bytes.
    MessageDigest digest = ArrayBytes.sha256();
    CRC32 crc = new CRC32();
    long size =
        writeArrays(
            arrays,
            new CheckedOutputStream(
                new DigestOutputStream(OutputStream.nullOutputStream(), digest), crc));
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("format", FORMAT);
    all.put("formatVersion", version);
    all.putAll(facts);
    all.put("arrays.bytes", size);
    all.put("arrays.sha256", HexFormat.of().formatHex(digest.digest()));
    byte[] manifest = text(all).getBytes(UTF_8);
    CRC32 manifestCrc = new CRC32();
    manifestCrc.update(manifest);

    ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out));
    zip.putNextEntry(stored(MANIFEST, manifest.length, manifestCrc));
    zip.write(manifest);
    zip.putNextEntry(stored(ARRAYS, size, crc));
    writeArrays(arrays, zip);
    zip.finish();
    zip.flush();
  }

  private static ZipEntry stored(String name, long size, CRC32 crc) {
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(size);
    entry.setCrc(crc.getValue());
    return entry;
  }

  private static long writeArrays(NamedArrays arrays, OutputStream sink) throws IOException {
    long size = 0;
    DataOutputStream out = new DataOutputStream(sink);
    for (Map.Entry<String, Object> array : arrays.asMap().entrySet()) {
      for (byte[] field :
          List.of(
              array.getKey().getBytes(UTF_8),
              ArrayBytes.type(array.getValue()).getBytes(UTF_8),
              ArrayBytes.encode(array.getValue()))) {
        out.writeInt(field.length);
        out.write(field);
        size += Integer.BYTES + field.length;
      }
    }
    return size;
  }

  private static String text(Map<String, Object> facts) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, Object> fact : facts.entrySet()) {
      // One at a time, to keep their order and leave out the date that Properties adds.
      Properties line = new Properties();
      line.setProperty(fact.getKey(), fact.getValue().toString());
      StringWriter written = new StringWriter();
      line.store(written, null);
      written.toString().lines().skip(1).forEach(kept -> text.append(kept).append('\n'));
    }
    return text.toString();
  }

  static int version(Properties manifest) {
    return Integer.parseInt(manifest.getProperty("formatVersion", ""));
  }

  /** Gives the checked manifest and arrays to {@code open}, whose failure counts as damage. */
  static <T> T read(InputStream in, String name, BiFunction<Properties, NamedArrays, T> open)
      throws IOException {
    Ends ends = new Ends(in);
    try {
      Properties manifest = null;
      NamedArrays arrays = null;
      MessageDigest digest = ArrayBytes.sha256();
      try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(ends, 1 << 16))) {
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
          if (entry.getName().equals(MANIFEST)) {
            manifest = manifest(zip, name);
          } else if (entry.getName().equals(ARRAYS)) {
            arrays = readArrays(new DigestInputStream(zip, digest));
          }
        }
      }
      if (ends.isCutShort()) {
        throw new EOFException();
      }
      if (manifest == null && arrays == null) {
        throw notAnExport(name);
      }
      if (manifest == null || arrays == null || version(manifest) < 1) {
        throw new ZipException("the manifest does not describe the arrays");
      }
      if (!HexFormat.of().formatHex(digest.digest()).equals(manifest.get("arrays.sha256"))) {
        throw new ZipException("the arrays do not match their checksum");
      }
      return open.apply(manifest, arrays);
    } catch (Refusal refusal) {
      throw refusal;
    } catch (ZipException | EOFException | RuntimeException unreadable) {
      throw new Refusal(
          "The export %s is %s. Copy or export it again."
              .formatted(
                  name,
                  ends.isCutShort()
                      ? "truncated, or damaged at its end"
                      : "damaged: " + unreadable.getMessage()),
          unreadable);
    }
  }

  private static Properties manifest(ZipInputStream zip, String name) throws IOException {
    Properties manifest = new Properties();
    manifest.load(new StringReader(new String(zip.readNBytes(LONGEST_MANIFEST), UTF_8)));
    if (!FORMAT.equals(manifest.getProperty("format"))) {
      throw notAnExport(name);
    }
    if (version(manifest) > Export.FORMAT_VERSION) {
      throw new Refusal(
          "The export %s is newer than this library: its format version is %d, and this one reads up to %d. Upgrade spark-fastfood-serve."
              .formatted(name, version(manifest), Export.FORMAT_VERSION),
          null);
    }
    return manifest;
  }

  private static NamedArrays readArrays(InputStream in) throws IOException {
    NamedArrays arrays = new NamedArrays();
    for (byte[] next = in.readNBytes(Integer.BYTES);
        next.length > 0;
        next = in.readNBytes(Integer.BYTES)) {
      String name = new String(field(next, in), UTF_8);
      String type = new String(field(in.readNBytes(Integer.BYTES), in), UTF_8);
      arrays.put(name, ArrayBytes.decode(type, field(in.readNBytes(Integer.BYTES), in)));
    }
    return arrays;
  }

  /** Memory follows the bytes that arrive, whatever length is declared. */
  private static byte[] field(byte[] header, InputStream in) throws IOException {
    int length = header.length == Integer.BYTES ? ByteBuffer.wrap(header).getInt() : -1;
    byte[] field = in.readNBytes(Math.max(0, length));
    if (field.length != length) {
      throw new ZipException("an array declares more bytes than the file holds");
    }
    return field;
  }

  private static Refusal notAnExport(String name) {
    return new Refusal(
        "The input %s is not an exported model. Make one with export(path) or train --export."
            .formatted(name),
        null);
  }

  /** Passes a stream on, and remembers its first and last bytes. Closing it leaves that open. */
  private static final class Ends extends InputStream {
    private static final int KEPT = 1024;

    /** A zip archive ends with a record of at least so many bytes, which starts with this mark. */
    private static final int END_BYTES = 22;

    private static final String END_MARK = "PK\005\006";

    private final InputStream in;
    private final StringBuilder first = new StringBuilder();
    private final StringBuilder last = new StringBuilder();

    Ends(InputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int from, int most) throws IOException {
      int count = in.read(bytes, from, most);
      if (count > 0) {
        first.append(new String(bytes, from, Math.min(count, 2 - first.length()), ISO_8859_1));
        int kept = Math.min(count, KEPT);
        last.append(new String(bytes, from + count - kept, kept, ISO_8859_1));
        last.delete(0, Math.max(0, last.length() - KEPT));
      }
      return count;
    }

    /** Whether it starts like a zip archive and does not end like one. */
    boolean isCutShort() throws IOException {
      if (!"PK".startsWith(first.toString())) {
        return false;
      }
      transferTo(OutputStream.nullOutputStream());
      return last.lastIndexOf(END_MARK, last.length() - END_BYTES) < 0;
    }
  }

  private static final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Refusal(String message, @Nullable Exception cause) {
      super(message, cause);
    }
  }
}
