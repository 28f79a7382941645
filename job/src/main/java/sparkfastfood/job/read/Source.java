package sparkfastfood.job.read;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The files behind an input path: one file of any name, the parts in a folder, or a pattern's. */
public record Source(String name, List<FileStatus> roots, List<FileStatus> files) {
  public static Source find(String name, Configuration hadoop) throws IOException {
    Path path = path(name);
    FileSystem system = path.getFileSystem(hadoop);
    // A name is a pattern only if no file has it, so that brackets in a name stay brackets.
    FileStatus[] roots =
        system.exists(path)
            ? new FileStatus[] {system.getFileStatus(path)}
            : name.contains("*") ? system.globStatus(path) : null;
    if (roots == null || roots.length == 0) {
      throw new BadInputException("There is no file or folder at %s. Check the path.", name);
    }
    List<FileStatus> files = new ArrayList<>();
    for (FileStatus root : roots) {
      collect(system, root, files);
    }
    if (files.isEmpty()) {
      throw new BadInputException("%s is empty. Give a file with rows in it.", name);
    }
    files.sort(Comparator.comparing(file -> file.getPath().toString()));
    return new Source(name, List.of(roots), files);
  }

  /** Hadoop would take whatever precedes a colon in a file's name for a URI scheme. */
  public static Path path(String name) {
    if (name.isBlank()) {
      throw new BadInputException("A path is empty. Give the name of a file or folder.");
    }
    return new Path(
        name.matches("[A-Za-z][\\w+.-]*:/.*") || !name.contains(":")
            ? name
            : new File(name).getAbsolutePath());
  }

  private static void collect(FileSystem system, FileStatus status, List<FileStatus> files)
      throws IOException {
    if (!status.isDirectory()) {
      if (status.getLen() > 0) {
        files.add(status);
      }
      return;
    }
    for (FileStatus child : system.listStatus(status.getPath())) {
      if (!isBookkeeping(child)) {
        collect(system, child, files);
      }
    }
  }

  /** Such as _SUCCESS and .part-0.crc; but _2024.csv is data. */
  private static boolean isBookkeeping(FileStatus status) {
    String name = status.getPath().getName();
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("=") && Format.byExtension(name).isEmpty());
  }

  /** A path for Spark's readers, which take every path as a pattern. */
  public static String escapePattern(Path path) {
    return path.toString().replaceAll("[\\\\\\[\\]{}*?]", "\\\\$0");
  }
}
