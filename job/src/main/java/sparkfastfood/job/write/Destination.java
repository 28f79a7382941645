package sparkfastfood.job.write;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.InputSource;

/** A place for an output, checked before any work starts, and filled only by a rename. */
public final class Destination {
  /** Writes the whole output at a path inside a scratch folder. */
  public interface DraftWriter {
    void writeTo(Path path) throws IOException;
  }

  /** Between Spark's shutdown hook, at 40, and the file systems', at 10. */
  private static final int AFTER_SPARK_STOPS = 20;

  private final String flag;
  private final Path path;
  private final Configuration hadoop;
  private final FileSystem files;
  private final boolean overwrite;

  /**
   * @param others the inputs and the other outputs, which this must stay clear of
   */
  public Destination(
      String flag, String name, boolean overwrite, List<Path> others, Configuration hadoop)
      throws IOException {
    this.flag = flag;
    this.overwrite = overwrite;
    this.hadoop = hadoop;
    this.files = InputSource.fileSystem(InputSource.path(name), hadoop);
    this.path = resolve(InputSource.path(name), hadoop);
    for (Path other : others) {
      Path resolved = resolve(other, hadoop);
      if (contains(path, resolved) || contains(resolved, path)) {
        throw new BadInputException(
            "%s %s overlaps %s, which this run also uses. Give it a path of its own.",
            flag, name, Path.getPathWithoutSchemeAndAuthority(other));
      }
    }
    refuseExisting();
    files.delete(newScratch(), true);
  }

  private static Path resolve(Path path, Configuration hadoop) throws IOException {
    Path qualified = path.getFileSystem(hadoop).makeQualified(path);
    return isLocal(qualified)
        ? new Path("file", null, new File(qualified.toUri().getPath()).getCanonicalPath())
        : qualified;
  }

  private static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  private static boolean contains(Path folder, Path path) {
    return Stream.iterate(path, Objects::nonNull, Path::getParent).anyMatch(folder::equals);
  }

  public Path path() {
    return path;
  }

  private void refuseExisting() throws IOException {
    if (!files.exists(path)) {
      return;
    }
    if (!overwrite) {
      throw new BadInputException(
          "%s %s already exists. Pass --overwrite to replace it, or give another path.",
          flag, path.toUri().getPath());
    }
    for (FileStatus child :
        files.getFileStatus(path).isDirectory() ? files.listStatus(path) : new FileStatus[0]) {
      if (!child
          .getPath()
          .getName()
          .matches("\\.?(part-.*|_SUCCESS|metadata|stages|fastfood-table\\.json)(\\.crc)?")) {
        throw new BadInputException(
            "%s %s is a folder that holds other files, such as %s. Give a path of its own.",
            flag, path.toUri().getPath(), child.getPath().getName());
      }
    }
  }

  private Path newScratch() {
    Path scratch = new Path(path.getParent(), ".fastfood-" + UUID.randomUUID());
    try {
      if (files.mkdirs(scratch)) {
        return scratch;
      }
      throw new IOException("the folder cannot be made");
    } catch (IOException refused) {
      throw new BadInputException(
          "%s %s cannot be written (%s). Give a path in a folder that you can write to.",
          flag, path.toUri().getPath(), String.valueOf(refused.getMessage()));
    }
  }

  /** Refuses a folder that the executors do not share, by asking them for a file put there. */
  public Destination requireShared(SparkSession spark) throws IOException {
    if (spark.sparkContext().isLocal() && isLocal(path)) {
      return this;
    }
    Path scratch = newScratch();
    try {
      Path marker = new Path(scratch, "marker");
      files.create(marker).close();
      SerializableConfiguration settings = new SerializableConfiguration(hadoop);
      int tasks = spark.sparkContext().defaultParallelism();
      if (new JavaSparkContext(spark.sparkContext())
          .parallelize(Collections.nCopies(tasks, marker.toString()), tasks)
          .map(name -> new Path(name).getFileSystem(settings.value()).exists(new Path(name)))
          .collect()
          .contains(false)) {
        throw notShared();
      }
      return this;
    } finally {
      files.delete(scratch, true);
    }
  }

  public BadInputException notShared() {
    return new BadInputException(
        "%s %s is in a folder that the executors do not share with the driver. Give a path on a file system that they all share.",
        flag, path.toUri().getPath());
  }

  /** Removes what is there, for a writer that needs the path to be free. */
  void clear() throws IOException {
    refuseExisting();
    files.delete(path, true);
  }

  public void write(DraftWriter content) throws IOException {
    Path scratch = newScratch();
    Runnable onInterrupt = () -> abandon(scratch);
    ShutdownHookManager.get().addShutdownHook(onInterrupt, AFTER_SPARK_STOPS);
    try {
      Path draft = new Path(scratch, "draft");
      content.writeTo(draft);
      finish(draft);
    } finally {
      files.delete(scratch, true);
      if (!ShutdownHookManager.get().isShutdownInProgress()) {
        ShutdownHookManager.get().removeShutdownHook(onInterrupt);
      }
    }
  }

  /** An interrupt waits for this, so that it never falls between two renames. */
  private synchronized void finish(Path draft) throws IOException {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      throw new InterruptedIOException();
    }
    refuseExisting();
    replaceWith(draft);
  }

  private synchronized void abandon(Path scratch) {
    try {
      files.delete(scratch, true);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void replaceWith(Path draft) throws IOException {
    boolean exists = files.exists(path);
    boolean oneFile =
        files.getFileStatus(draft).isFile() && (!exists || files.getFileStatus(path).isFile());
    if (oneFile && "hdfs".equals(path.toUri().getScheme())) {
      FileContext.getFileContext(path.toUri(), hadoop)
          .rename(draft, path, Options.Rename.OVERWRITE);
      return;
    }
    if (oneFile && isLocal(path)) {
      Files.move(
          new File(draft.toUri()).toPath(),
          new File(path.toUri()).toPath(),
          StandardCopyOption.ATOMIC_MOVE);
      // A stale checksum would make Hadoop refuse the new file.
      files.delete(InputSource.child(path.getParent(), "." + path.getName() + ".crc"), false);
      return;
    }
    // No file system swaps folders in one step, so the old one stays whole until the new is in
    // place.
    Path old = InputSource.child(path.getParent(), path.getName() + ".old-" + UUID.randomUUID());
    if (exists && !files.rename(path, old)) {
      throw new IOException("Could not move " + path + " aside.");
    }
    try {
      if (!files.rename(draft, path)) {
        throw new IOException("Could not move the new output to " + path + ".");
      }
    } catch (IOException | RuntimeException failure) {
      if (exists) {
        files.delete(path, true); // An object store may have copied part of the draft.
        files.rename(old, path);
      }
      throw failure;
    }
    files.delete(old, true);
  }
}
