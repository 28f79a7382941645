package sparkfastfood.ml.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Puts a finished file or folder in place. */
public final class Folders {
  private Folders() {}

  /** A file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** On any of Hadoop's file systems. A file that is there stays whole until the new one is. */
  public static void writeFile(String name, Content content) throws IOException {
    scala.Option<SparkSession> session =
        SparkSession.getActiveSession().isDefined()
            ? SparkSession.getActiveSession()
            : SparkSession.getDefaultSession();
    SavedFolder place =
        session.isDefined()
            ? SavedFolder.at(name, session.get())
            : new SavedFolder(new Path(name), new Configuration());
    FileSystem files = place.files();
    Path path = files.makeQualified(place.root());
    if (files.exists(path) && files.getFileStatus(path).isDirectory()) {
      throw new IllegalArgumentException(name + " is a folder. Give the path of a file.");
    }
    Path draft = path.suffix(".new-" + UUID.randomUUID());
    try {
      try (OutputStream out = files.create(draft)) {
        content.writeTo(out);
      }
      replace(files, draft, path);
    } finally {
      files.delete(draft, false);
    }
  }

  /**
   * No file system swaps folders in one step, so the old one stays whole beside the new until that
   * is in place.
   */
  public static void replace(FileSystem files, Path draft, Path path) throws IOException {
    Path old = path.suffix(".old-" + UUID.randomUUID());
    boolean exists = files.exists(path);
    if (exists && !files.rename(path, old)) {
      throw new IOException("Could not move " + path + " aside.");
    }
    boolean moved = false;
    try {
      moved = files.rename(draft, path);
    } finally {
      if (exists && !moved) {
        files.delete(path, true); // An object store may have copied part of the draft.
        files.rename(old, path);
      }
    }
    if (!moved) {
      throw new IOException("Could not move the new output to " + path + ".");
    }
    files.delete(old, true);
  }
}
