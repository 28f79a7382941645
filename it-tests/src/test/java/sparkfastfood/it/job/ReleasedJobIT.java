package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.it.LocalSpark;

/**
 * Holds the job to what its releases offered. The lists here and the saved models only ever grow.
 */
class ReleasedJobIT {
  private static final Path MODELS = Path.of("src/test/resources/job-models");
  private static final String COMMON =
      "--format --delimiter --decimal --encoding --header --no-header --skip-lines --missing --multiline --verbose --overwrite --input --model --help --version --not-missing --date-order --sheet";
  private static final String KERNEL =
      "--label --num-components --kernel --projection --sigma --gamma --nu --alpha --order --degree --coef0 --coefficients --spread --precision --seed --exclude --categorical --numeric --aggregation-depth --preparation --text --list";

  @TempDir Path folder;

  @Test
  void everyFlagIsStillTaken() {
    Map.of(
            "train",
            COMMON
                + " "
                + KERNEL
                + " --test --test-share --task --report --json --kernel-error --learner --loss --reg-param --max-iter --tol --split-by --weight --exact-labels --cells --cell-size --num-partitionings --max-model-bytes --table --group-by --exposure --export --family --effort",
            "predict",
            COMMON
                + " --output --probabilities --interval --table --output-table --threshold --coverage --explain",
            "featurize",
            COMMON + " " + KERNEL + " --output --save-model",
            "demo",
            "--verbose --report")
        .forEach(
            (command, flags) -> {
              String help =
                  Job.run(command, "--help")
                      .succeeded()
                      .out()
                      .replace("--[no-]header", "--header --no-header");
              Set<String> offered =
                  Pattern.compile("(?m)(?:^ {1,8}(?:-\\w, )?|header )(--[a-z0-9-]+)")
                      .matcher(help.replace("--header --no", "--header header --no"))
                      .results()
                      .map(found -> found.group(1))
                      .collect(Collectors.toSet());
              assertEquals(
                  List.of(),
                  Pattern.compile(" ")
                      .splitAsStream(flags)
                      .filter(flag -> !offered.contains(flag))
                      .toList(),
                  command);
            });
  }

  private static void assertHasKeys(JsonNode released, JsonNode found) {
    released
        .fieldNames()
        .forEachRemaining(
            key -> {
              assertEquals(released.get(key).getNodeType(), found.path(key).getNodeType(), key);
              assertHasKeys(released.get(key), found.get(key));
            });
    if (released.isArray() && released.path(0).isObject()) {
      assertHasKeys(released.get(0), found.path(0));
    }
  }

  /** Flags that name the kernel's scale keep their meaning, so the scores stay too. */
  @ParameterizedTest
  @CsvSource({"regression, price, rmse", "classification, colour, accuracy"})
  @Tag("slow")
  void theJsonKeepsItsKeysAndGivenSettingsTheirResult(String name, String label, String score)
      throws IOException {
    JsonNode released =
        new ObjectMapper().readTree(MODELS.resolve("v1/" + name + ".json").toFile());
    JsonNode found =
        Job.train(
                MODELS.resolve("rows.csv"),
                "--label",
                label,
                "--test",
                MODELS.resolve("rows.csv"),
                "--kernel-error")
            .json();
    assertHasKeys(released, found);
    assertEquals(released.get(score).asDouble(), found.get(score).asDouble(), 1e-4);
  }

  @ParameterizedTest
  @CsvSource({"regression, price", "classification, open"})
  @Tag("slow")
  void theDefaultPathKeepsItsKeysAndFollowsItsFlags(String name, String label) throws IOException {
    JsonNode found =
        Job.run(
                "train",
                "--input",
                MODELS.resolve("rows.csv"),
                "--label",
                label,
                List.of(
                    "--num-components 16 --cells always --cell-size 60 --num-partitionings 1 --json --kernel-error"
                        .split(" ", -1)))
            .json();

    JsonNode released =
        new ObjectMapper().readTree(MODELS.resolve("e4ad6e0/" + name + ".json").toFile());
    assertHasKeys(released, found);
    for (String key : List.of("task", "trainRows", "testRows", "numComponents", "cells")) {
      assertEquals(released.get(key), found.get(key), key);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "regression, --label sales --exclude bought --split-by day",
    "classification, --label bought --exclude sales"
  })
  @Tag("slow")
  void aTableWithDatesAndTextKeepsItsKeys(String name, String flags) throws IOException {
    String small =
        " --effort quick --num-components 16 --cells always --cell-size 100 --num-partitionings 1 --json --kernel-error";
    JsonNode found =
        Job.run(
                "train",
                "--input",
                MODELS.resolve("shop.csv"),
                List.of((flags + small).split(" ", -1)))
            .json();

    JsonNode released =
        new ObjectMapper().readTree(MODELS.resolve("1cb3379/" + name + ".json").toFile());
    assertHasKeys(released, found);
    for (String key : List.of("task", "trainRows", "testRows", "family", "effort")) {
      assertEquals(released.get(key), found.get(key), key);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "v1/regression, new-rows.csv, --overwrite",
    "v1/classification, new-rows.csv, --overwrite",
    "v1/mllib, new-rows.csv, --overwrite",
    "v2/regression, new-rows.csv, --overwrite",
    "v3/regression, new-rows.csv, --interval",
    "v3/classification, new-rows.csv, --probabilities",
    "e4ad6e0/regression, new-rows.csv, --interval",
    "e4ad6e0/classification, new-rows.csv, --probabilities",
    "e4ad6e0/workbook, percentages.xlsx, --overwrite",
    "1cb3379/regression, new-shop.csv, --interval",
    "1cb3379/classification, new-shop.csv, --probabilities",
    "1cb3379/given-scale, new-rows.csv, --overwrite"
  })
  @Tag("slow")
  void aSavedModelPredictsWhatItDid(String name, String input, String flag) throws IOException {
    Path output = folder.resolve("out.csv");
    Job.run(
            "predict",
            "--model",
            MODELS.resolve(name),
            "--input",
            MODELS.resolve(input),
            "--output",
            output,
            flag)
        .succeeded();
    String[] expected = Files.readString(MODELS.resolve(name + ".csv")).split("[,\n]", -1);
    String[] found = Files.readString(output).split("[,\n]", -1);
    assertEquals(expected.length, found.length);
    for (int i = 0; i < found.length; i++) {
      if (!expected[i].equals(found[i])) {
        assertEquals(Double.parseDouble(expected[i]), Double.parseDouble(found[i]), 1e-4);
      }
    }
  }

  @Test
  void theExitCodesAreZeroTwoForAMistakeAndOneOtherwise() {
    assertEquals(0, Job.run("--version").status());
    assertEquals(2, Job.run("train", "--input", folder.resolve("absent.csv")).status());
    // A setting that Spark cannot follow is no mistake in the job's files or flags.
    LocalSpark.spark().conf().set("fs.broken.impl", "no.such.FileSystem");
    try {
      assertEquals(1, Job.run("train", "--input", "broken:///rows.csv").status());
    } finally {
      LocalSpark.spark().conf().unset("fs.broken.impl");
    }
  }
}
