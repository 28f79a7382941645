package sparkfastfood.ml.store;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A saved stage's files: MLlib's JSON metadata, and for a model its arrays in Parquet. */
record SavedFolder(Path root, Configuration hadoop) {
  /** Raise this with any change to what is saved, and keep reading every earlier version. */
  static final int FORMAT_VERSION = 1;

  Path metadata() {
    return new Path(root, "metadata/part-00000");
  }

  Path data() {
    return new Path(root, "data/part-00000.parquet");
  }

  /** Without Hadoop's side files of checksums, whose errors would not say what is wrong. */
  FileSystem files() throws IOException {
    FileSystem files = root.getFileSystem(hadoop);
    return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
  }
}
