package sparkfastfood.model.saved;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.TableModel;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.ColumnType;

/**
 * A table's model as one file: a zip archive, not compressed, of a readable manifest and the
 * arrays.
 *
 * @param options what the model's Params said of its outputs
 */
public record Export(TableModel model, Options options) {
  /** Raise this with any change to what is saved, and keep reading every earlier version. */
  static final int FORMAT_VERSION = 2;

  /** The arrays of export version v have version v + 2 of the stages' format. */
  private static final int ARRAYS_VERSION_OFFSET = 2;

  private static final String FORMAT = "spark-fastfood-export";
  private static final String MANIFEST = "manifest.properties";
  private static final String ARRAYS = "arrays.bin";
  private static final int LONGEST_MANIFEST = 1 << 24;

  /** Either is NaN where it has no meaning. */
  public record Options(double coverage, double threshold) {}

  /** The stream is left open. */
  public void writeTo(OutputStream out) throws IOException {
    NamedArrays arrays = ModelKind.TABLE.save(model);
    // A stored entry must declare its size and its CRC before its bytes.
    MessageDigest digest = ArrayBytes.sha256();
    CRC32 crc = new CRC32();
    long size =
        writeArrays(
            arrays,
            new java.util.zip.CheckedOutputStream(
                new DigestOutputStream(OutputStream.nullOutputStream(), digest), crc));
    byte[] manifest =
        manifest(size, HexFormat.of().formatHex(digest.digest())).getBytes(StandardCharsets.UTF_8);
    ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out));
    zip.putNextEntry(stored(MANIFEST, manifest.length, crcOf(manifest)));
    zip.write(manifest);
    zip.putNextEntry(stored(ARRAYS, size, crc.getValue()));
    writeArrays(arrays, zip);
    zip.finish();
    zip.flush();
  }

  private static long crcOf(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }

  private static ZipEntry stored(String name, long size, long crc) {
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(size);
    entry.setCrc(crc);
    return entry;
  }

  private static long writeArrays(NamedArrays arrays, OutputStream sink) throws IOException {
    long size = 0;
    DataOutputStream out = new DataOutputStream(sink);
    for (Map.Entry<String, Object> array : arrays.asMap().entrySet()) {
      for (byte[] field :
          List.of(
              array.getKey().getBytes(StandardCharsets.UTF_8),
              ArrayBytes.type(array.getValue()).getBytes(StandardCharsets.UTF_8),
              ArrayBytes.encode(array.getValue()))) {
        out.writeInt(field.length);
        out.write(field);
        size += Integer.BYTES + field.length;
      }
    }
    return size;
  }

  private String manifest(long size, String checksum) throws IOException {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("format", FORMAT);
    facts.put("formatVersion", FORMAT_VERSION);
    facts.put("libraryVersion", ModelKind.LIBRARY_VERSION);
    facts.put("kind", model.label().holdsClasses() ? "classification" : "regression");
    facts.put("label", model.label().columnType().name());
    IntStream.range(0, model.label().classes().size())
        .forEach(k -> facts.put("class." + k, model.label().classes().get(k)));
    List<ColumnType> columnTypes = model.function().columnTypes();
    IntStream.of(model.function().inputs())
        .forEach(c -> facts.put("column." + columnTypes.get(c).name(), columnTypes.get(c).kind()));
    facts.put("coverage", options.coverage);
    facts.put("threshold", options.threshold);
    facts.put("arrays.bytes", size);
    facts.put("arrays.sha256", checksum);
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

  /** Refuses a file that is cut short, damaged or newer, with a message that says which. */
  public static Export read(Path file) throws IOException {
    long length = Files.size(file);
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(
          file
              + " is a folder, and an export is one file. Make it with export(path) or train --export.");
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      Properties manifest = manifest(zip, length);
      if (manifest == null) {
        throw notAnExport(file);
      }
      int version = Integer.parseInt(manifest.getProperty("formatVersion", ""));
      if (version > FORMAT_VERSION) {
        throw new Refusal(
            "The export %s is newer than this library: its format version is %d, and this one reads up to %d. Upgrade spark-fastfood-serve."
                .formatted(file, version, FORMAT_VERSION),
            null);
      }
      ZipEntry entry = zip.getEntry(ARRAYS);
      long size = Long.parseLong(manifest.getProperty("arrays.bytes", ""));
      if (version < 1 || entry == null || entry.getSize() != size || size > length) {
        throw new ZipException("the manifest does not describe the arrays");
      }
      NamedArrays arrays =
          readArrays(zip.getInputStream(entry), size, manifest.getProperty("arrays.sha256", ""));
      return new Export(
          (TableModel) ModelKind.TABLE.load(arrays, version + ARRAYS_VERSION_OFFSET),
          new Options(
              Double.parseDouble(manifest.getProperty("coverage", "")),
              Double.parseDouble(manifest.getProperty("threshold", ""))));
    } catch (Refusal refusal) {
      throw refusal;
    } catch (ZipException | EOFException | RuntimeException unreadable) {
      throw refusal(file, unreadable);
    }
  }

  private static @Nullable Properties manifest(ZipFile zip, long length) throws IOException {
    ZipEntry entry = zip.getEntry(MANIFEST);
    if (entry == null) {
      return null;
    }
    byte[] text = zip.getInputStream(entry).readNBytes((int) Math.min(length, LONGEST_MANIFEST));
    if (crcOf(text) != entry.getCrc()) {
      throw new ZipException("the manifest does not match its checksum");
    }
    Properties manifest = new Properties();
    manifest.load(new StringReader(new String(text, StandardCharsets.UTF_8)));
    return FORMAT.equals(manifest.getProperty("format")) ? manifest : null;
  }

  private static NamedArrays readArrays(InputStream stored, long size, String checksum)
      throws IOException {
    MessageDigest digest = ArrayBytes.sha256();
    DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new DigestInputStream(stored, digest), 1 << 16));
    NamedArrays arrays = new NamedArrays();
    byte[][] fields = new byte[3][];
    for (long left = size; left > 0; ) {
      for (int i = 0; i < fields.length; i++) {
        int length = in.readInt();
        left -= Integer.BYTES + (long) length;
        if (length < 0 || left < 0) {
          throw new ZipException("an array declares more bytes than the file holds");
        }
        fields[i] = new byte[length];
        in.readFully(fields[i]);
      }
      arrays.put(
          new String(fields[0], StandardCharsets.UTF_8),
          ArrayBytes.decode(new String(fields[1], StandardCharsets.UTF_8), fields[2]));
    }
    if (!HexFormat.of().formatHex(digest.digest()).equals(checksum)) {
      throw new ZipException("the arrays do not match their checksum");
    }
    return arrays;
  }

  private static Refusal notAnExport(Path file) {
    return new Refusal(
        file + " is not an exported model. Make one with export(path) or train --export.", null);
  }

  /** A zip archive's index is at its end, so one that starts well and has none was cut short. */
  private static Refusal refusal(Path file, Exception cause) throws IOException {
    try (ZipFile unused = new ZipFile(file.toFile())) {
      return new Refusal(
          "The export %s is damaged: %s. Copy or export it again."
              .formatted(file, cause.getMessage()),
          cause);
    } catch (ZipException | EOFException noIndex) {
      try (InputStream in = Files.newInputStream(file)) {
        return "PK".startsWith(new String(in.readNBytes(2), StandardCharsets.ISO_8859_1))
            ? new Refusal(
                "The export %s is truncated, or damaged at its end. Copy or export it again."
                    .formatted(file),
                cause)
            : notAnExport(file);
      }
    }
  }

  private static final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Refusal(String message, @Nullable Exception cause) {
      super(message, cause);
    }
  }
}
