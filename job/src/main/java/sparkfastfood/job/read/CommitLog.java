package sparkfastfood.job.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A folder's own record of which of its files count. */
final class CommitLog {
  static final List<String> NAMES = List.of("_spark_metadata", "_delta_log", ".hoodie");

  private static final Pattern FILE = Pattern.compile("\"path\":\"[^\"]*/([^\"/]*)\"");

  private CommitLog() {}

  /** The logs of the table that a folder is, or is a partition of. */
  static List<Path> above(FileSystem system, Path folder) throws IOException {
    List<Path> logs =
        new ArrayList<>(
            folder.getName().contains("=") ? above(system, folder.getParent()) : List.of());
    for (String name : NAMES) {
      if (system.exists(new Path(folder, name))) {
        logs.add(new Path(folder, name));
      }
    }
    return logs;
  }

  /** Removes the files that a stream never committed. Names are unique, and survive a move. */
  static void apply(FileSystem system, Path log, List<FileStatus> files) throws IOException {
    String folder = log.getParent().toUri().getPath();
    if (!log.getName().equals(NAMES.get(0))) {
      throw new BadInputException(
          "%s is a Delta or Hudi table, whose files also hold deleted rows. Read it from the catalog with --table, or export it as plain Parquet.",
          folder);
    }
    FileStatus[] batches =
        system.listStatus(log, path -> path.getName().matches("\\d{1,18}(\\.compact)?"));
    long compacted =
        Stream.of(batches)
            .filter(batch -> batch.getPath().getName().contains("."))
            .mapToLong(CommitLog::number)
            .max()
            .orElse(0);
    Set<String> committed = new HashSet<>();
    for (FileStatus batch :
        Stream.of(batches).filter(batch -> number(batch) >= compacted).toList()) {
      try (InputStream in = system.open(batch.getPath())) {
        FILE.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
            .results()
            .forEach(file -> committed.add(file.group(1)));
      }
    }
    files.removeIf(
        file ->
            file.getPath().toUri().getPath().startsWith(folder + "/")
                && !committed.contains(file.getPath().getName()));
  }

  private static long number(FileStatus batch) {
    return Long.parseLong(batch.getPath().getName().replace(".compact", ""));
  }
}
