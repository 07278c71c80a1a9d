package adasplit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "guard",
          "work",
          "numeric",
          "settings",
          "result",
          "draw",
          "design",
          "statistic",
          "outcome",
          "trial",
          "learn",
          "split",
          "borrow",
          "scan",
          "search",
          "estimate",
          "shrink",
          "multiplicity",
          "method",
          "analysis",
          "bridge");
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("adasplit");

  @Test
  void eachPackageImportsOnlyEarlierOnes() {
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      String[] later =
          LAYERS.stream().skip(layer + 1).map(name -> "adasplit." + name).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("adasplit." + LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .allowEmptyShould(true)
          .check(ENGINE);
    }
  }

  @Test
  void learnersAndSplittersSeeOnlyTheBlindedView() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "adasplit.learn",
            "adasplit.split",
            "adasplit.borrow",
            "adasplit.scan",
            "adasplit.search")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(OrderedTrial.class, Study.class)
        .check(ENGINE);
  }

  @Test
  void onlyTheBridgeKnowsJson() {
    noClasses()
        .that()
        .resideOutsideOfPackage("adasplit.bridge")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.google.gson..")
        .check(ENGINE);
  }
}
