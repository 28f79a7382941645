package sparkfastfood.job.read;

import java.io.File;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;

/**
 * The files behind an input path: one file of any name, the parts in a folder, or a pattern's.
 *
 * @param depth that of the folder below which names such as label=a are columns
 * @param notes which files were left out
 */
public record InputSource(
    String name, List<FileStatus> roots, List<FileStatus> files, int depth, List<String> notes) {
  /** The names that Hadoop, browsers and copying tools give a file until it is complete. */
  private static final Pattern UNFINISHED =
      Pattern.compile(
          ".*(\\._COPYING_|\\.(tmp|partial|filepart|crdownload|inprogress)|\\.\\p{Alpha}+\\.part)");

  private static final Pattern NUMBER = Pattern.compile("\\d+");

  public static InputSource find(String name, Configuration hadoop) throws IOException {
    Path path = path(name);
    FileSystem system = fileSystem(path, hadoop);
    // A name is a pattern only if no file has it, so that brackets in a name stay brackets.
    FileStatus[] roots =
        system.exists(path)
            ? new FileStatus[] {system.getFileStatus(path)}
            : name.contains("*") ? matches(system, path) : null;
    if (roots == null || roots.length == 0) {
      throw new BadInputException("There is no file or folder at %s. Check the path.", name);
    }
    List<FileStatus> files = new ArrayList<>();
    Set<Path> logs = new LinkedHashSet<>();
    boolean pattern = !system.exists(path);
    for (FileStatus root : roots) {
      if (!pattern || !isBookkeeping(root)) {
        collect(system, root, files, logs);
      }
    }
    Path base = system.makeQualified(path);
    while (pattern && base.toString().contains("*")) {
      base = base.getParent();
    }
    if (pattern || roots[0].isDirectory()) {
      logs.addAll(CommitLog.above(system, base));
    }
    int listed = files.size();
    for (Path log : logs) {
      CommitLog.apply(system, log, files);
    }
    List<String> notes = new ArrayList<>();
    if (listed > files.size()) {
      notes.add(
          "Left out " + (listed - files.size()) + " file(s) that the stream never committed.");
    }
    List<FileStatus> unfinished =
        files.stream()
            .filter(
                file ->
                    (pattern || roots[0].isDirectory())
                        && UNFINISHED.matcher(file.getPath().getName()).matches())
            .toList();
    if (!unfinished.isEmpty()) {
      files.removeAll(new HashSet<>(unfinished));
      notes.add(
          "Left out %d file(s) whose names say that they are still being written, such as %s."
              .formatted(
                  unfinished.size(),
                  BadInputException.quote(unfinished.get(0).getPath().getName())));
    }
    if (files.isEmpty()) {
      throw new BadInputException(
          "%s is empty. %s",
          name, notes.isEmpty() ? "Give a file with rows in it." : String.join(" ", notes));
    }
    files.sort(Comparator.comparing(file -> file.getPath().toString()));
    // Where only their numbers differ, part 2 comes before part 10.
    if (files.stream()
            .map(file -> file.getPath().toString().replaceAll("\\d+", "0"))
            .distinct()
            .count()
        == 1) {
      files.sort(
          Comparator.comparing(
              file ->
                  NUMBER
                      .matcher(file.getPath().toString())
                      .replaceAll(digits -> "9".repeat(digits.group().length()) + "/$0")));
    }
    InputSource source = new InputSource(name, List.of(roots), files, base.depth(), notes);
    for (FileStatus file : files) {
      if (!List.copyOf(folderFields(file.getPath(), source.depth).keySet())
          .equals(source.folderColumns())) {
        throw new BadInputException(
            "%s lies in folders that name the columns %s, and %s does not. Give one table's folder.",
            files.get(0).getPath().toUri().getPath(),
            source.folderColumns(),
            file.getPath().toUri().getPath());
      }
    }
    return source;
  }

  /** Hadoop's own {@code globStatus} fails in any folder where a name holds a colon. */
  private static FileStatus[] matches(FileSystem system, Path pattern) throws IOException {
    Path qualified = system.makeQualified(pattern);
    List<FileStatus> all = new ArrayList<>();
    for (String expanded : GlobExpander.expand(qualified.toUri().getPath())) {
      List<FileStatus> found = List.of(system.getFileStatus(new Path(qualified, "/")));
      for (String step : StringUtils.split(expanded, '/')) {
        GlobFilter filter = new GlobFilter(step);
        List<FileStatus> next = new ArrayList<>();
        for (FileStatus folder : found.stream().filter(FileStatus::isDirectory).toList()) {
          Path plain = child(folder.getPath(), step.replaceAll("\\\\(.)", "$1"));
          if (filter.hasPattern()) {
            next.addAll(List.of(system.listStatus(folder.getPath(), filter)));
          } else if (system.exists(plain)) {
            next.add(system.getFileStatus(plain));
          }
        }
        found = next;
      }
      all.addAll(found);
    }
    return all.toArray(FileStatus[]::new);
  }

  /** As {@code new Path(folder, name)}, for a name that may hold a colon. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, name));
  }

  /** Without Hadoop's local checksum files: they cannot be named after a file with a colon. */
  public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  /** The columns that Spark and Hive keep in folders' names. */
  List<String> folderColumns() {
    return List.copyOf(folderFields(files.get(0).getPath(), depth).keySet());
  }

  /** A file's values in those columns. */
  static Map<String, String> folderFields(Path file, int depth) {
    Deque<String> folders = new ArrayDeque<>();
    for (Path folder = file.getParent();
        folder != null && folder.depth() > depth;
        folder = folder.getParent()) {
      folders.push(folder.getName());
    }
    Map<String, String> fields = new LinkedHashMap<>();
    for (String folder : folders) {
      int equals = folder.indexOf('=');
      if (equals > 0) {
        String field = ExternalCatalogUtils.unescapePathName(folder.substring(equals + 1));
        fields.put(
            ExternalCatalogUtils.unescapePathName(folder.substring(0, equals)),
            field.equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME()) ? "" : field);
      }
    }
    return fields;
  }

  /** With the session's settings, which is where people put their storage credentials. */
  public static Configuration hadoop(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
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

  private static void collect(
      FileSystem system, FileStatus status, List<FileStatus> files, Set<Path> logs)
      throws IOException {
    if (!status.isDirectory()) {
      if (status.getLen() > 0) {
        files.add(status);
      }
      return;
    }
    for (FileStatus child : system.listStatus(status.getPath())) {
      if (!isBookkeeping(child)) {
        collect(system, child, files, logs);
      } else if (CommitLog.NAMES.contains(child.getPath().getName())) {
        logs.add(child.getPath());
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
