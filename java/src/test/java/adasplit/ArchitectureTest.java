package adasplit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import adasplit.analysis.Trial;
import adasplit.outcome.Kind;
import adasplit.outcome.Outcome;
import adasplit.trial.OrderedTrial;
import adasplit.trial.Study;
import com.tngtech.archunit.core.domain.InstanceofCheck;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
          "curve",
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

  /** The builder's public methods, such as events(), each declare one. */
  @Test
  void onlyAnOutcomeAsksWhichKindItIs() {
    for (JavaClass type : ENGINE) {
      if (type.isAssignableTo(Outcome.class) || type.isEquivalentTo(Kind.class)) {
        continue;
      }
      for (InstanceofCheck check : type.getInstanceofChecks()) {
        assertFalse(check.getRawType().isAssignableTo(Outcome.class), type.getName());
      }
      boolean declares = type.getName().startsWith(Trial.class.getName());
      for (JavaFieldAccess access : type.getFieldAccessesFromSelf()) {
        assertFalse(
            access.getTargetOwner().isEquivalentTo(Kind.class) && !declares, type.getName());
      }
    }
  }

  @Test
  void noTwoClassesShareAName() {
    Set<String> names = new HashSet<>();
    for (JavaClass type : ENGINE) {
      String name = type.getSimpleName();
      assertTrue(name.isEmpty() || name.equals("package-info") || names.add(name), type.getName());
    }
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
