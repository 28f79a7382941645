package sparkfastfood.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sparkfastfood.serve.Predictor;

/**
 * Runs in a JVM with no Spark. For each export named, it prints the outputs for each row of a TSV
 * file.
 */
public final class ServingProbe {
  private ServingProbe() {}

  public static void main(String[] args) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(args[0]));
    String[] names = lines.get(0).split("\t", -1);
    for (int i = 1; i < args.length; i++) {
      Predictor predictor = Predictor.load(Path.of(args[i]));
      lines.stream()
          .skip(1)
          .parallel()
          .map(line -> outputs(predictor, names, line.split("\t", -1)))
          .forEachOrdered(outputs -> outputs.forEach(System.out::println));
    }
  }

  private static List<Double> outputs(Predictor predictor, String[] names, String[] cells) {
    Map<String, String> row = new HashMap<>();
    for (int c = 0; c < names.length; c++) {
      row.put(names[c], cells[c]);
    }
    if (!predictor.classes().isEmpty()) {
      return List.copyOf(predictor.probabilities(row).values());
    }
    Predictor.Interval interval = predictor.interval(row);
    return List.of(predictor.predict(row), interval.lower(), interval.upper());
  }
}
