package sparkfastfood.ml.store;

import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Puts a finished folder in place. */
public final class Folders {
  private Folders() {}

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
