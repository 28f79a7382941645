package sparkfastfood.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;

/**
 * Test error on CPU as the frequencies grow, and the exact kernel's. Arguments: the data folder,
 * the most rows to use, the seeds, and the numbers of frequencies.
 */
public final class ErrorAgainstWidth {
  private ErrorAgainstWidth() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      PaperProblem cpu =
          PaperProblem.read(spark, Path.of(args[0]), "cpu", Integer.parseInt(args[1]));
      new Baselines(cpu).runExactRbf();
      for (String frequencies : List.of(args).subList(3, args.length)) {
        for (Variant variant : Variant.values()) {
          variant.run(cpu, Integer.parseInt(frequencies), Integer.parseInt(args[2]));
        }
      }
    }
  }
}
