package belfry;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.rig.Rig;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds what docs/architecture.md claims. */
class ArchitectureTest {
  private static final Path PAGE = Path.of("../docs/architecture.md");
  private static final String NAMED_THREAD =
      "(?:Threads\\.(?:start|named|lowPriority)|searchThreads|\\bpool)\\(\\s*\"([a-z ]+)\"";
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

  @Test
  void onlyWhatOpensOrExaminesTheDisplayKnowsOfX() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..x11",
            "..agent.app",
            "..agent.claim",
            "..agent.config",
            "..agent.ctl",
            "..agent.speakers")
        .and()
        .haveNameNotMatching(".*\\.SeatDisplay.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..x11..")
        .check(CODE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "agent.seat",
        "agent.rules",
        "agent.decide",
        "agent.act",
        "agent.waiting",
        "common.bell",
        "common.service",
        "soundd.ring",
        "soundd.mix",
        "soundd.state",
        "soundd.history"
      })
  void takesItsTimeFromTheClockThatItIsGiven(String name) {
    assertThat(Text.read(PAGE)).contains("`" + name + "`");
    noClasses()
        .that()
        .resideInAPackage("belfry." + name)
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethodWhere(target(name("now")).and(target(owner(resideInAPackage("java.time")))))
        .orShould()
        .accessField(Clock.class, "SYSTEM")
        .check(CODE);
  }

  @Test
  void everyThreadIsMadeWithAName() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Threads.class)
        .should()
        .callConstructorWhere(target(owner(assignableTo(Thread.class))))
        .check(CODE);
  }

  @Test
  void pageListsExactlyTheThreadsOfTheSource() {
    String table = Text.read(PAGE).replaceFirst("(?s).*## Threads\n(.*?)\n## .*", "$1");
    List<String> listed =
        matches("(?m)^\\| (`[^|]*)", table).flatMap(cell -> matches("`([a-z ]+)`", cell)).toList();
    try (Stream<Path> files =
        Stream.of("common", "agent", "soundd")
            .flatMap(
                module ->
                    Rig.unchecked(() -> Files.walk(Path.of("..", module, "src/main/java"))))) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .flatMap(file -> matches(NAMED_THREAD, Text.read(file)))
                  .distinct())
          .containsExactlyInAnyOrderElementsOf(listed);
    }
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

  private static Stream<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
