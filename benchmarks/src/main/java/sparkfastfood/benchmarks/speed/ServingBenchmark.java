package sparkfastfood.benchmarks.speed;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.serve.Predictor;

/**
 * Times an export on single raw rows. Arguments: the export, a gzipped CSV file, and how many calls
 * to time.
 */
public final class ServingBenchmark {
  private ServingBenchmark() {}

  public static void main(String[] args) throws IOException {
    List<Map<String, String>> rows = read(Path.of(args[1]));
    long start = System.nanoTime();
    Predictor predictor = Predictor.load(Path.of(args[0]));
    ToDoubleFunction<Map<String, String>> predict = predictor::predict;
    double sum = predict.applyAsDouble(rows.get(0));
    double first = (System.nanoTime() - start) / 1e9;
    double[] micros = new double[Integer.parseInt(args[2])];
    // Only the last round is kept; the others let the JVM compile.
    for (int call = 0; call < 4 * micros.length; call++) {
      start = System.nanoTime();
      sum += predict.applyAsDouble(rows.get(call % rows.size()));
      micros[call % micros.length] = (System.nanoTime() - start) / 1e3;
    }
    if (!Double.isFinite(sum)) {
      throw new IllegalStateException("A prediction was not finite.");
    }
    Arrays.sort(micros);
    Results.print(
        "first",
        first,
        "median",
        micros[micros.length / 2],
        "p99",
        micros[micros.length * 99 / 100]);
  }

  private static List<Map<String, String>> read(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      List<String[]> lines =
          new CsvParser(new CsvParserSettings()).parseAll(in, StandardCharsets.UTF_8);
      List<Map<String, String>> rows = new ArrayList<>();
      for (String[] cells : lines.subList(1, lines.size())) {
        Map<String, String> row = new HashMap<>();
        IntStream.range(0, cells.length).forEach(c -> row.put(lines.get(0)[c], cells[c]));
        rows.add(row);
      }
      return rows;
    }
  }
}
