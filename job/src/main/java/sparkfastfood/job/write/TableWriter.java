package sparkfastfood.job.write;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TextOutputFormat;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Dialect;
import sparkfastfood.job.read.FieldParser;
import sparkfastfood.job.read.Format;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.Sessions;

/** Writes a result: Parquet as a folder of parts, and text as one file. */
public final class TableWriter {
  private TableWriter() {}

  /**
   * Computes the rows and puts them in place, or fails and leaves the destination as it was.
   *
   * @param data for LIBSVM, a label and a vector
   * @param like the input's dialect, which CSV output follows
   */
  public static void write(Dataset<Row> data, Format format, Dialect like, Destination destination)
      throws IOException {
    boolean gzip = isGzip(destination);
    Configuration hadoop = InputSource.hadoop(data.sparkSession());
    destination.write(
        path -> {
          switch (format) {
            case PARQUET -> writeParquet(data, path, hadoop);
            case JSON -> {
              JavaRDD<String> lines =
                  Sessions.with(
                      data.sparkSession(),
                      Sessions.EXACT_NAMES,
                      () ->
                          InputShape.restore(data)
                              .select(json(functions.col("*")))
                              .javaRDD()
                              .map(row -> row.getString(0)));
              writeText("", lines, path, gzip, hadoop);
            }
            case LIBSVM -> {
              FieldParser parser = like.parser();
              writeText("", data.javaRDD().map(row -> libsvm(row, parser)), path, gzip, hadoop);
            }
            case CSV, TSV, XLSX -> {
              CsvLines csv =
                  CsvLines.like(
                      like,
                      format,
                      DateTimeUtils.getZoneId(
                          data.sparkSession().conf().get("spark.sql.session.timeZone")));
              String header =
                  (like.needsMark() ? "\uFEFF" : "") + csv.line(InputShape.header(data)) + "\n";
              writeText(header, data.javaRDD().map(csv::line), path, gzip, hadoop);
            }
          }
        });
  }

  /**
   * Writes each row's own JSON object as it was read, with more fields at its end.
   *
   * @param source the text of that object
   */
  public static void extendJson(
      Dataset<Row> data, Column source, List<Column> added, Destination destination)
      throws IOException {
    JavaRDD<String> lines =
        data.select(source, json(added.toArray(Column[]::new)))
            .javaRDD()
            .map(row -> joined(row.getString(0).strip(), row.getString(1)));
    destination.write(
        path ->
            writeText(
                "", lines, path, isGzip(destination), InputSource.hadoop(data.sparkSession())));
  }

  private static String joined(String object, String more) {
    String open = object.substring(0, object.length() - 1).stripTrailing();
    return more.equals("{}") ? object : open + (open.equals("{") ? "" : ",") + more.substring(1);
  }

  /** Spark's default formats drop microseconds, and the seconds of an old zone's offset. */
  public static Column json(Column... fields) {
    String local = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS";
    return functions.to_json(
        functions.struct(fields),
        Map.of("timestampFormat", local + "XXXXX", "timestampNTZFormat", local));
  }

  private static boolean isGzip(Destination destination) {
    return destination.path().getName().toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  private static void writeParquet(Dataset<Row> data, Path path, Configuration hadoop)
      throws IOException {
    LongAccumulator rows = data.sparkSession().sparkContext().longAccumulator();
    UDF0<Boolean> count =
        () -> {
          rows.add(1);
          return true;
        };
    Column counted = functions.udf(count, DataTypes.BooleanType).asNondeterministic().apply();
    Sessions.with(
        data.sparkSession(),
        Sessions.EXACT_NAMES,
        () -> {
          InputShape.restore(data).filter(counted).write().parquet(path.toString());
          return path;
        });
    long found = 0;
    for (FileStatus part : parts(path, hadoop)) {
      try (ParquetFileReader footer =
          ParquetFileReader.open(HadoopInputFile.fromStatus(part, hadoop))) {
        found += footer.getRecordCount();
      }
    }
    requireAll(rows.value(), found, "rows");
  }

  private static FileStatus[] parts(Path folder, Configuration hadoop) throws IOException {
    return folder
        .getFileSystem(hadoop)
        .listStatus(folder, part -> part.getName().startsWith("part-"));
  }

  /** Spark reports success even where each executor has written to a disk of its own. */
  private static void requireAll(long written, long found, String unit) {
    if (found != written) {
      throw new BadInputException(
          "The executors wrote %d %s, but the driver finds %d, so the output was not saved. Give --output a path on a file system that they all share.",
          written, unit, found);
    }
  }

  private static String libsvm(Row row, FieldParser parser) {
    String label = Objects.requireNonNullElse(parser.text(row.get(0)), "NaN");
    double number = parser.number(label);
    StringBuilder line =
        new StringBuilder(
            Double.isNaN(number)
                ? label.replaceAll("[\\s:#]", "_")
                : label.contains(",") ? Double.toString(number) : label);
    double[] values = ((Vector) row.get(1)).toArray();
    for (int i = 0; i < values.length; i++) {
      line.append(' ').append(i + 1).append(':').append(values[i]);
    }
    return line.toString();
  }

  /** Executors write the parts, and the driver streams them into one file in the rows' order. */
  private static void writeText(
      String header, JavaRDD<String> lines, Path path, boolean gzip, Configuration settings)
      throws IOException {
    JobConf hadoop = new JobConf(settings);
    // The parts are joined as they are, so a cluster must not compress them.
    FileOutputFormat.setCompressOutput(hadoop, false);
    FileSystem files = path.getFileSystem(hadoop);
    Path folder = path.suffix("-parts");
    LongAccumulator bytes = lines.context().longAccumulator();
    lines
        .mapToPair(
            line -> {
              Text text = new Text(line);
              bytes.add(text.getLength() + 1L);
              return new Tuple2<>(NullWritable.get(), text);
            })
        .saveAsHadoopFile(
            folder.toString(), NullWritable.class, Text.class, TextOutputFormat.class, hadoop);
    FileStatus[] parts = parts(folder, hadoop);
    requireAll(bytes.value(), Stream.of(parts).mapToLong(FileStatus::getLen).sum(), "bytes");
    Arrays.sort(
        parts,
        Comparator.comparingLong(
            part -> Long.parseLong(part.getPath().getName().replaceAll("\\D", ""))));
    try (OutputStream file = files.create(path);
        OutputStream out = gzip ? new GZIPOutputStream(file) : file) {
      out.write(header.getBytes(StandardCharsets.UTF_8));
      for (FileStatus part : parts) {
        try (InputStream in = files.open(part.getPath())) {
          in.transferTo(out);
        }
      }
    }
  }
}
