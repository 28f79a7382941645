package sparkfastfood;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "numeric",
          "linalg",
          "projection",
          "kernel",
          "table.text",
          "table",
          "solver.problem",
          "solver",
          "learn",
          "learn.metric",
          "ml.param",
          "ml.store",
          "ml.rows",
          "ml");
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("sparkfastfood");

  @Test
  void eachPackageImportsOnlyThoseBeforeIt() {
    for (int i = 0; i < LAYERS.size(); i++) {
      for (String later : LAYERS.subList(i + 1, LAYERS.size())) {
        noClasses()
            .that()
            .resideInAPackage("sparkfastfood." + LAYERS.get(i))
            .should()
            .dependOnClassesThat()
            .resideInAPackage("sparkfastfood." + later)
            .allowEmptyShould(true)
            .check(LIBRARY);
      }
    }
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
}
