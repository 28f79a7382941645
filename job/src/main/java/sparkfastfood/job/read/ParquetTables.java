package sparkfastfood.job.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads Parquet with Spark's reader, and gets round what that refuses or passes over. */
final class ParquetTables {
  /**
   * For nanoseconds, names that differ only in letter case, folders' values such as 007, and times
   * with no zone.
   */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "spark.sql.legacy.parquet.nanosAsLong",
          "true",
          "spark.sql.caseSensitive",
          "true",
          "spark.sql.sources.partitionColumnTypeInference.enabled",
          "false",
          "spark.sql.session.timeZone",
          "UTC");

  private ParquetTables() {}

  static Table read(SparkSession spark, InputSource source, ReadOptions options)
      throws IOException {
    Configuration hadoop = InputSource.hadoop(spark);
    List<String> paths = new ArrayList<>();
    for (FileStatus file : source.files()) {
      paths.add(
          InputSource.escapePattern(
              file.getPath().getName().matches("[_.].*")
                  ? visibleCopy(file, hadoop)
                  : file.getPath()));
    }
    try {
      FileStatus first = source.files().get(0);
      Map<String, List<ParquetFooter.Leaf>> leaves = leaves(first, hadoop);
      boolean needsView =
          leaves.values().stream().flatMap(List::stream).anyMatch(ParquetFooter.Leaf::isRefused)
              || source.files().stream().anyMatch(file -> file.getPath().getName().contains(":"));
      Map<String, String> view =
          needsView ? PlainParquetFiles.options(first.getPath(), hadoop) : Map.of();
      Map<String, String> settings = new HashMap<>(SETTINGS);
      settings.putAll(paths.size() > 1 ? FileOrder.SETTINGS : Map.of());
      String name = source.name();
      return Sessions.with(
          spark,
          settings,
          () -> {
            Dataset<Row> data =
                reader(spark, source).options(view).parquet(paths.toArray(String[]::new));
            data =
                data.select(
                    Stream.of(data.schema().fields())
                        .map(
                            field ->
                                ParquetColumns.decoded(
                                    field, leaves.getOrDefault(field.name(), List.of())))
                        .toArray(Column[]::new));
            JavaRDD<Row> rows =
                new FileOrder(data.javaRDD(), source)
                    .toJavaRDD()
                    .mapPartitions(part -> guarded(part, name));
            return Table.of(name, data.schema(), rows, Format.PARQUET, options);
          });
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (Exception unreadable) { // Scala does not declare Spark's checked exceptions.
      throw refusal(source.name(), unreadable);
    }
  }

  /** A damaged page shows only when its rows are read. */
  private static Iterator<Row> guarded(Iterator<Row> rows, String name) {
    Supplier<@Nullable Row> next =
        () -> {
          try {
            return rows.hasNext() ? rows.next() : null;
          } catch (Exception unreadable) {
            throw refusal(name, unreadable);
          }
        };
    return Stream.generate(next).takeWhile(Objects::nonNull).iterator();
  }

  private static BadInputException refusal(String name, Exception failure) {
    String cause =
        String.valueOf(ExceptionUtils.getRootCause(failure).getMessage())
            .lines()
            .findFirst()
            .orElse("");
    BadInputException refusal =
        cause.contains("is not a Parquet file")
            ? new BadInputException(
                "%s is not a whole Parquet file (%s). Copy it again, or check --format.",
                name, cause.replaceFirst("^.*/", ""))
            : new BadInputException(
                "Spark cannot read the Parquet of %s: %s Write it again with plain types, and the same in every part.",
                name, cause);
    refusal.initCause(failure);
    return refusal;
  }

  private static DataFrameReader reader(SparkSession spark, InputSource source) {
    DataFrameReader reader = spark.read().option("mergeSchema", source.files().size() > 1);
    Path base = source.files().get(0).getPath();
    // Spark takes columns from the folders below the one that holds the first of them.
    Path outermost = null;
    for (; base.depth() > source.depth(); base = base.getParent()) {
      outermost = base.getName().indexOf('=') > 0 ? base : outermost;
    }
    return source.folderColumns().isEmpty() || outermost == null
        ? reader
        : reader.option("basePath", outermost.getParent().toString());
  }

  private static Map<String, List<ParquetFooter.Leaf>> leaves(FileStatus file, Configuration hadoop)
      throws IOException {
    try (FSDataInputStream in =
        InputSource.fileSystem(file.getPath(), hadoop).open(file.getPath())) {
      return ParquetFooter.read(in, file).leaves();
    }
  }

  /** Spark passes over a file whose name starts with an underscore or a dot. */
  private static Path visibleCopy(FileStatus file, Configuration hadoop) throws IOException {
    FileSystem system = InputSource.fileSystem(file.getPath(), hadoop);
    Path copy =
        system.makeQualified(
            new Path(hadoop.get("hadoop.tmp.dir"), "fastfood-" + UUID.randomUUID() + ".parquet"));
    FileUtil.copy(system, file.getPath(), system, copy, false, hadoop);
    system.deleteOnExit(copy);
    return copy;
  }
}
