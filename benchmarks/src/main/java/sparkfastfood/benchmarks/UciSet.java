package sparkfastfood.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/**
 * A regression set's two files, with each input scaled to the training rows' range as the job does.
 */
public record UciSet(List<Row> training, List<Row> test) {
  public static UciSet read(Path data, String name, String label) throws IOException {
    List<double[]> training = read(data.resolve("uci/" + name + ".train.csv.gz"), label);
    List<double[]> test = read(data.resolve("uci/" + name + ".test.csv.gz"), label);
    for (int j = 1; j < training.get(0).length; j++) {
      int column = j;
      var range = training.stream().mapToDouble(row -> row[column]).summaryStatistics();
      double scale = range.getMax() > range.getMin() ? 1 / (range.getMax() - range.getMin()) : 0;
      Stream.concat(training.stream(), test.stream())
          .forEach(row -> row[column] = (row[column] - range.getMin()) * scale);
    }
    return new UciSet(toRows(training), toRows(test));
  }

  public int inputs() {
    return features(training.get(0)).size();
  }

  public UciSet head(int maxRows) {
    return new UciSet(
        training.stream().limit(maxRows).toList(), test.stream().limit(maxRows).toList());
  }

  /** Less the training rows' mean, which radial kernels ignore and polynomials need. */
  public UciSet centred() {
    double[] mean =
        MathArrays.scale(
            1.0 / training.size(),
            training.stream()
                .map(row -> features(row).toArray())
                .reduce(MathArrays::ebeAdd)
                .orElseThrow());
    UnaryOperator<Row> centre =
        row ->
            RowFactory.create(
                Vectors.dense(MathArrays.ebeSubtract(features(row).toArray(), mean)), row.get(1));
    return new UciSet(training.stream().map(centre).toList(), test.stream().map(centre).toList());
  }

  private static Vector features(Row row) {
    return row.getAs(0);
  }

  /** Each row's label, and then its inputs. */
  private static List<double[]> read(Path file, String label) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
      int at = List.of(lines.readLine().split(",", -1)).indexOf(label);
      return lines
          .lines()
          .map(
              line -> {
                double[] cells =
                    Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
                double value = cells[at];
                System.arraycopy(cells, 0, cells, 1, at);
                cells[0] = value;
                return cells;
              })
          .toList();
    }
  }

  private static List<Row> toRows(List<double[]> rows) {
    return rows.stream()
        .map(
            row ->
                RowFactory.create(
                    Vectors.dense(Arrays.copyOfRange(row, 1, row.length)).compressed(), row[0]))
        .toList();
  }
}
