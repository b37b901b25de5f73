package irls.spark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("irls");

  @Test
  void dependenciesPointOneWay() {
    for (String parts : List.of("irls.(*).(*)..", "irls.spark.(**)")) {
      slices().matching(parts).should().beFreeOfCycles().check(PRODUCT);
    }
    noClasses()
        .that()
        .resideOutsideOfPackage("irls.spark.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("irls.spark.cli..", "picocli..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("irls.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("irls.spark..", "org.apache.spark..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("irls.core.linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("irls.core.solve..")
        .check(PRODUCT);
  }

  @Test
  void onlyLinalgNamesTheNumericalLibraries() {
    noClasses()
        .that()
        .resideOutsideOfPackage("irls.core.linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "breeze..", "dev.ludovic..", "org.netlib..", "org.bytedeco..", "jdk.incubator..")
        .check(PRODUCT);
  }

  @Test
  void theCommandLineLeavesTablesToTheJobs() {
    noClasses()
        .that()
        .resideInAPackage("irls.spark.cli..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org.apache.spark.(?!sql.SparkSession$).*")
        .check(PRODUCT);
  }

  /** Only {@code decompose} is tied to one method. */
  @Test
  void nothingAsksWhichCompletionMethodItHas() {
    noClasses()
        .that()
        .resideInAPackage("irls.spark..")
        .and()
        .resideOutsideOfPackage("irls.spark.completion.method..")
        .and()
        .haveSimpleNameNotStartingWith("Decompos")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*\\.(HmIrls|HmIrlsMethod|VariationalMethod|BeliefScorer|FactorScorer|BlockFactors|BlockPosterior)")
        .check(PRODUCT);
  }
}
