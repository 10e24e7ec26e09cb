package belfry;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("belfry");

  @ParameterizedTest
  @CsvSource({
    "v1,common",
    "v1,agent",
    "v1,soundd",
    "common,agent",
    "common,soundd",
    "agent,soundd",
    "soundd,agent"
  })
  void moduleUsesOnlyWhatLiesBeneathIt(String module, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("belfry." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("belfry." + forbidden + "..")
        .check(CODE);
  }

  @Test
  void jnaStaysInsideTheBindings() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "belfry.common.posix",
            "belfry.common.dbus",
            "belfry.agent.x11",
            "belfry.soundd.binding")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.sun.jna..")
        .check(CODE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bell",
        "rules",
        "identify",
        "decide",
        "act",
        "desktop",
        "link",
        "source",
        "source.socket"
      })
  void knowsNothingOfX(String name) {
    noClasses()
        .that()
        .resideInAPackage("belfry.agent." + name)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..x11..")
        .check(CODE);
  }

  @Test
  void onlyTheXSourceAndTheXCuesUseTheBinding() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..x11")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("belfry.agent.x11")
        .check(CODE);
  }

  @Test
  void packagesHaveNoCycles() {
    SlicesRuleDefinition.slices().matching("belfry.(**)").should().beFreeOfCycles().check(CODE);
  }
}
