package sparkfastfood.job.read;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.Progressable;

/**
 * A read-only view of a file system, for Parquet files that Spark's reader would refuse. It shows
 * each file with its {@linkplain ParquetFooter#plainBytes plain footer}, and no data is copied. It
 * also skips Hadoop's local checksum files, whose names cannot hold a colon.
 */
@SuppressWarnings("NullAway.Init") // Hadoop calls initialize.
public final class PlainParquetFiles extends FileSystem {
  private static final String REAL_CLASS = "fastfood.fs.impl";

  private FileSystem real;

  /** The options under which one read of Spark's sees the file system through this view. */
  static Map<String, String> options(Path file, Configuration hadoop) throws IOException {
    String scheme = file.toUri().getScheme();
    return Map.of(
        "fs." + scheme + ".impl",
        PlainParquetFiles.class.getName(),
        "fs." + scheme + ".impl.disable.cache",
        "true",
        REAL_CLASS,
        FileSystem.getFileSystemClass(scheme, hadoop).getName());
  }

  @Override
  public void initialize(URI uri, Configuration settings) throws IOException {
    super.initialize(uri, settings);
    setConf(settings);
    Configuration own = new Configuration(settings);
    own.set("fs." + uri.getScheme() + ".impl", settings.get(REAL_CLASS));
    own.unset("fs." + uri.getScheme() + ".impl.disable.cache");
    real = InputSource.fileSystem(new Path(uri), own);
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    FSDataInputStream in = real.open(file, bufferSize);
    try {
      ParquetFooter footer = ParquetFooter.read(in, real.getFileStatus(file));
      in.seek(0);
      return new FSDataInputStream(new Overlay(in, footer.start(), footer.plainBytes()));
    } catch (IOException | RuntimeException failure) {
      IOUtils.closeStream(in);
      throw failure;
    }
  }

  /** A file with other bytes in one range. */
  private static final class Overlay extends FSInputStream {
    private final FSDataInputStream in;
    private final long start;
    private final byte[] bytes;

    Overlay(FSDataInputStream in, long start, byte[] bytes) {
      this.in = in;
      this.start = start;
      this.bytes = bytes;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      long at = in.getPos();
      int count = in.read(buffer, offset, length);
      long from = Math.max(at, start);
      long to = Math.min(at + count, start + bytes.length);
      if (from < to) {
        System.arraycopy(
            bytes, (int) (from - start), buffer, offset + (int) (from - at), (int) (to - from));
      }
      return count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public void seek(long position) throws IOException {
      in.seek(position);
    }

    @Override
    public long getPos() throws IOException {
      return in.getPos();
    }

    @Override
    public boolean seekToNewSource(long position) throws IOException {
      return in.seekToNewSource(position);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  @Override
  public URI getUri() {
    return real.getUri();
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    return real.getFileStatus(path);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    return real.listStatus(path);
  }

  @Override
  public Path getWorkingDirectory() {
    return real.getWorkingDirectory();
  }

  @Override
  public void setWorkingDirectory(Path path) {
    throw readOnly();
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress) {
    throw readOnly();
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw readOnly();
  }

  @Override
  public boolean rename(Path from, Path to) {
    throw readOnly();
  }

  @Override
  public boolean delete(Path path, boolean recursive) {
    throw readOnly();
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) {
    throw readOnly();
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException("This view of the input is read-only.");
  }
}
