package sparkfastfood.job.read;

import com.github.luben.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import net.jpountz.lz4.LZ4FrameInputStream;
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
   * is another format.
   */
  static @Nullable Unpacker of(Path path, Configuration hadoop) throws IOException {
    CompressionCodecFactory codecs = new CompressionCodecFactory(hadoop);
    String magic = HexFormat.of().formatHex(TextPiece.firstBytes(path, hadoop));
    if (magic.equals("28b52ffd") || magic.equals("502a4d18")) {
      return ZstdInputStream::new;
    }
    if (magic.equals("04224d18")) {
      return LZ4FrameInputStream::new;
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
}
