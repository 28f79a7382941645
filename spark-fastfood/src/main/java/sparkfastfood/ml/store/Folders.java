package sparkfastfood.ml.store;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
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
            : new SavedFolder(path(name), new Configuration());
    FileSystem files = place.files();
    Path path = files.makeQualified(place.root());
    if (files.exists(path) && files.getFileStatus(path).isDirectory()) {
      throw new IllegalArgumentException(name + " is a folder. Give the path of a file.");
    }
    Path draft = beside(path, ".new-");
    try {
      try (OutputStream out = files.create(draft)) {
        content.writeTo(out);
      }
      replaceFile(files, draft, path);
    } finally {
      files.delete(draft, false);
    }
  }

  /** In one step where the file system can, so that a service which reloads it always finds one. */
  private static void replaceFile(FileSystem files, Path draft, Path path) throws IOException {
    if (files instanceof RawLocalFileSystem local) {
      Files.move(
          local.pathToFile(draft).toPath(),
          local.pathToFile(path).toPath(),
          StandardCopyOption.ATOMIC_MOVE);
    } else if ("hdfs".equals(path.toUri().getScheme())) {
      FileContext.getFileContext(path.toUri(), files.getConf())
          .rename(draft, path, Options.Rename.OVERWRITE);
    } else {
      replace(files, draft, path);
    }
  }

  /** Hadoop would take whatever precedes a colon in a relative name for a URI scheme. */
  static Path path(String name) {
    return name.matches("[^/]*:(?!/).*") ? new Path(null, null, name) : new Path(name);
  }

  /** An unused name in the same folder. {@code Path.suffix} fails on a name with a colon. */
  static Path beside(Path path, String infix) {
    return new Path(
        path.getParent(), new Path(null, null, path.getName() + infix + UUID.randomUUID()));
  }

  /**
   * No file system swaps folders in one step, so the old one stays whole beside the new until that
   * is in place.
   */
  public static void replace(FileSystem files, Path draft, Path path) throws IOException {
    Path old = beside(path, ".old-");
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
