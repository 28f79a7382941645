package sparkfastfood.ml.store;

import java.io.File;
import java.io.IOException;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;

/** A saved stage's files: MLlib's JSON metadata, and for a model its arrays in Parquet. */
record SavedFolder(Path root, Configuration hadoop) {
  /** Raise this with any change to what is saved, and keep reading every earlier version. */
  static final int FORMAT_VERSION = 4;

  /** With the session's settings, which is where people put their storage credentials. */
  static SavedFolder at(String path, SparkSession spark) {
    return new SavedFolder(
        isLocalMode()
            ? new Path("file", null, new File(path).getAbsolutePath())
            : Folders.path(path),
        spark.sessionState().newHadoopConf());
  }

  /**
   * Whether this thread is within Spark 4's {@code saveToLocal} or {@code loadFromLocal}, perhaps
   * of a whole pipeline.
   */
  static boolean isLocalMode() {
    try {
      Class<?> utils =
          Class.forName(
              "org.apache.spark.ml.util.ReadWriteUtils", false, MLWriter.class.getClassLoader());
      return Boolean.TRUE.equals(
          ((ThreadLocal<?>) utils.getMethod("localSavingModeState").invoke(null)).get());
    } catch (ReflectiveOperationException earlierSpark) {
      return false;
    }
  }

  /** In its local mode, Spark looks for a file where it otherwise has a folder. */
  Path metadata(boolean local) {
    return new Path(root, local ? "metadata" : "metadata/part-00000");
  }

  Path savedMetadata() throws IOException {
    return metadata(
        files().exists(metadata(true)) && files().getFileStatus(metadata(true)).isFile());
  }

  Path data(int part) {
    return new Path(root, String.format(Locale.ROOT, "data/part-%05d.parquet", part));
  }

  /** Of those of the parts that exist. */
  long dataBytes(int parts) throws IOException {
    long bytes = 0;
    for (int part = 0; part < parts; part++) {
      bytes += files().exists(data(part)) ? files().getFileStatus(data(part)).getLen() : 0;
    }
    return bytes;
  }

  /** Without Hadoop's side files of checksums, whose errors would not say what is wrong. */
  FileSystem files() throws IOException {
    FileSystem files = root.getFileSystem(hadoop);
    return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
  }
}
