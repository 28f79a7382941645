package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each file is a partition. The heap is 1 GB, and the session allows a job's results 128 MB. */
@Tag("simd")
class ManyFilesIT {
  private static final int ROWS = 10_000;

  @TempDir Path folder;

  private JsonNode train(List<String> rows, int files) throws IOException {
    Path input = Files.createDirectory(folder.resolve(files + " files"));
    int share = rows.size() / files;
    for (int file = 0; file < files; file++) {
      Files.writeString(
          input.resolve("part-%04d.csv".formatted(file)),
          "size,shop,price\n" + String.join("", rows.subList(file * share, (file + 1) * share)));
    }
    return Job.run("train", "--input", input, "--json", "--num-components", 256).json();
  }

  @Test
  void fiveThousandFilesGiveTheModelThatFourGive() throws IOException {
    Random random = new Random(1);
    List<String> rows =
        Stream.generate(
                () -> {
                  double size = 4 * random.nextDouble();
                  int shop = random.nextInt(300);
                  double price = Math.sin(3 * size) + shop % 3 + 0.1 * random.nextGaussian();
                  return size + ",shop" + (char) ('a' + shop % 26) + shop + "," + price + "\n";
                })
            .limit(ROWS)
            .toList();
    JsonNode few = train(rows, 4);
    JsonNode many = train(rows, 5000);
    assertTrue(few.get("rmse").asDouble() < 0.15, few.toString());
    for (String score : List.of("rmse", "mae")) {
      assertEquals(few.get(score).asDouble(), many.get(score).asDouble(), 1e-4, score);
    }
  }
}
