package sparkfastfood;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.model.saved.ModelKind;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "numeric",
          "linalg",
          "projection",
          "kernel",
          "table.text",
          "table",
          "model.additive",
          "model",
          "model.explain",
          "model.saved",
          "serve",
          "solver.problem",
          "solver",
          "learn.holdout",
          "learn.additive",
          "learn.kernel",
          "learn.wide",
          "learn.local",
          "learn.metric",
          "learn",
          "ml.param",
          "ml.store",
          "ml.rows",
          "ml.report",
          "ml");
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("sparkfastfood");

  @Test
  void everyPackageIsListed() {
    assertEquals(
        LAYERS.stream().map(layer -> "sparkfastfood." + layer).collect(Collectors.toSet()),
        LIBRARY.stream().map(type -> type.getPackageName()).collect(Collectors.toSet()));
  }

  @Test
  void eachPackageImportsOnlyThoseBeforeIt() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage("sparkfastfood." + LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              LAYERS.stream()
                  .skip(i + 1)
                  .map(later -> "sparkfastfood." + later)
                  .toArray(String[]::new))
          .check(LIBRARY);
    }
  }

  /** By its sources, since the job is built after the library. */
  @Test
  void theJobImportsOnlyThePublicApi() throws IOException {
    Pattern ours = Pattern.compile("sparkfastfood\\.[a-z][a-z.]*\\.[A-Z]\\w*");
    try (Stream<Path> files = Files.walk(Path.of("../job/src/main/java"))) {
      List<Path> sources = files.filter(Files::isRegularFile).toList();
      assertFalse(sources.isEmpty());
      for (Path source : sources) {
        ours.matcher(Files.readString(source))
            .results()
            .map(found -> found.group())
            .forEach(
                type ->
                    assertTrue(
                        type.matches(
                            "sparkfastfood\\.(job\\..*|(ml|table\\.text)\\.[A-Z]\\w*|kernel\\.KernelError)"),
                        source + " uses " + type));
      }
    }
  }

  @Test
  void theSolversClassesFormNoCircle() {
    com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("sparkfastfood.solver")
                    ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                    : SliceIdentifier.ignore();
              }

              @Override
              public String getDescription() {
                return "the solver's source files";
              }
            })
        .should()
        .beFreeOfCycles()
        .check(LIBRARY);
  }

  @Test
  void onlyMlKnowsSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackage("sparkfastfood.ml..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(LIBRARY);
  }

  /** JTransforms serves two projections alone, and netlib is only looked for. */
  @Test
  void servingNeedsOnlyCommonsMath() {
    noClasses()
        .that()
        .resideInAnyPackage(
            LAYERS.stream()
                .limit(LAYERS.indexOf("serve") + 1)
                .map(layer -> "sparkfastfood." + layer)
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "",
            "java..",
            "jdk.incubator.vector",
            "sparkfastfood..",
            "org.jspecify..",
            "org.apache.commons.math3..",
            "org.jtransforms..",
            "dev.ludovic.netlib..",
            "com.sun.management")
        .check(LIBRARY);
  }

  /** A map's random numbers are drawn straight into the form that they are saved in. */
  @Test
  void namedArraysAreOnlyASavedForm() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "sparkfastfood.numeric",
            "sparkfastfood.projection",
            "sparkfastfood.kernel",
            "sparkfastfood.model.saved",
            "sparkfastfood.ml.store")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("NamedArrays")
        .check(LIBRARY);
  }

  @Test
  void onlyTheVectorLoopsKnowTheVectorApi() {
    noClasses()
        .that()
        .haveNameNotMatching("sparkfastfood\\.numeric\\.Vector.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(LIBRARY);
  }

  @Test
  void savedModelsRecordTheBuildsVersion() {
    assertEquals(System.getProperty("fastfood.version"), ModelKind.LIBRARY_VERSION);
  }
}
