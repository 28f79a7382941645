package sparkfastfood.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;

/**
 * The paper's table of test errors. Arguments: the data folder, the most rows to use, the
 * frequencies, the seeds, and the sets' names.
 */
public final class AccuracyTable {
  private AccuracyTable() {}

  public static void main(String[] args) throws IOException {
    int frequencies = Integer.parseInt(args[2]);
    int seeds = Integer.parseInt(args[3]);
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      for (String name : List.of(args).subList(4, args.length)) {
        PaperProblem problem =
            PaperProblem.read(spark, Path.of(args[0]), name, Integer.parseInt(args[1]));
        new Baselines(problem).run(frequencies, seeds);
        for (Variant variant : Variant.values()) {
          if (variant != Variant.ORTHOGONAL) {
            variant.run(problem, frequencies, seeds);
          }
        }
        Variant.runDefault(problem, seeds);
      }
    }
  }
}
