package sparkfastfood.job.read;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Unpacks a compressed file, by its first bytes or failing that by Hadoop's codec for its name. */
final class Compression {
  /** Opens the unpacked bytes. */
  interface Unpacker {
    InputStream open(InputStream packed) throws IOException;
  }

  private Compression() {}

  /**
   * Null for a file that is not compressed. Hadoop's own zstd needs a native library, and its lz4
   * is another format; the lz4 that Spark uses refuses linked blocks.
   */
  static @Nullable Unpacker of(Path path, Configuration hadoop) throws IOException {
    CompressionCodecFactory codecs = new CompressionCodecFactory(hadoop);
    String magic = HexFormat.of().formatHex(TextPiece.firstBytes(path, hadoop));
    if (magic.equals("28b52ffd") || magic.equals("502a4d18")) {
      return ZstdInputStream::new;
    }
    if (magic.equals("04224d18")) {
      return packed -> new FramedLZ4CompressorInputStream(new BufferedInputStream(packed), true);
    }
    if (magic.equals("fd377a58")) {
      return XZInputStream::new;
    }
    CompressionCodec codec =
        magic.startsWith("1f8b")
            ? codecs.getCodecByName("gzip")
            : magic.matches("425a683[1-9]")
                ? codecs.getCodecByName("bzip2")
                // Hadoop's block formats start with a length, and would take text for one of
                // gigabytes.
                : path.getName().endsWith(".deflate") || magic.startsWith("00")
                    ? codecs.getCodec(path)
                    : null;
    return codec == null ? null : codec::createInputStream;
  }

  /** A zip's index is at its end, so this opens a local copy, which goes once it is closed. */
  static ZipFile openZip(InputStream zipped) throws IOException {
    File copy = Files.createTempFile("fastfood", ".zip").toFile();
    try (zipped;
        OutputStream out = new FileOutputStream(copy)) {
      zipped.transferTo(out);
      return new ZipFile(copy, ZipFile.OPEN_READ | ZipFile.OPEN_DELETE, Charset.forName("IBM437"));
    } finally {
      copy.delete();
    }
  }

  /** An archive's only file, or its only one with a table's extension. */
  static InputStream tableIn(ZipFile zip, String name, List<String> notes) throws IOException {
    List<String> files =
        zip.stream()
            .map(ZipEntry::getName)
            .filter(path -> !path.matches("(.*/)?(\\.[^/]*)?"))
            .toList();
    List<String> tables =
        files.stream()
            .filter(path -> files.size() == 1 || Format.byExtension(path).isPresent())
            .toList();
    if (tables.size() != 1) {
      throw new BadInputException(
          "%s is a zip archive of %d files, and no Excel workbook. Unpack it, or save the table as .xlsx or CSV.",
          name, files.size());
    }
    if (files.size() > 1) {
      notes.add("Read only " + BadInputException.quote(tables.get(0)) + " of the archive's files.");
    }
    return zip.getInputStream(zip.getEntry(tables.get(0)));
  }
}
