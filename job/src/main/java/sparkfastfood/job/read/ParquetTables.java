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
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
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
      Map<String, TimestampLogicalTypeAnnotation> nanoseconds =
          nanosecondColumns(source.files().get(0), hadoop);
      Map<String, String> settings = new HashMap<>(SETTINGS);
      settings.putAll(paths.size() > 1 ? FileOrder.SETTINGS : Map.of());
      String name = source.name();
      return Sessions.with(
          spark,
          settings,
          () -> {
            Dataset<Row> data = reader(spark, source).parquet(paths.toArray(String[]::new));
            data =
                data.select(
                    Stream.of(data.schema().fields())
                        .map(field -> column(field, nanoseconds.get(field.name())))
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

  private static Map<String, TimestampLogicalTypeAnnotation> nanosecondColumns(
      FileStatus file, Configuration hadoop) throws IOException {
    Map<String, TimestampLogicalTypeAnnotation> columns = new HashMap<>();
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromStatus(file, hadoop))) {
      for (Type field : reader.getFileMetaData().getSchema().getFields()) {
        if (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation stamp
            && stamp.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
          columns.put(field.getName(), stamp);
        }
      }
    }
    return columns;
  }

  private static Column column(
      StructField field, @Nullable TimestampLogicalTypeAnnotation nanoseconds) {
    String quoted = "`" + field.name().replace("`", "``") + "`";
    if (nanoseconds == null || !field.dataType().equals(DataTypes.LongType)) {
      return functions.col(quoted);
    }
    Column instant =
        functions.timestamp_micros(
            functions.call_function("div", functions.col(quoted), functions.lit(1000L)));
    return (nanoseconds.isAdjustedToUTC() ? instant : instant.cast(DataTypes.TimestampNTZType))
        .as(field.name());
  }

  /** Spark passes over a file whose name starts with an underscore or a dot. */
  private static Path visibleCopy(FileStatus file, Configuration hadoop) throws IOException {
    FileSystem system = file.getPath().getFileSystem(hadoop);
    Path copy =
        system.makeQualified(
            new Path(hadoop.get("hadoop.tmp.dir"), "fastfood-" + UUID.randomUUID() + ".parquet"));
    FileUtil.copy(system, file.getPath(), system, copy, false, hadoop);
    system.deleteOnExit(copy);
    return copy;
  }
}
