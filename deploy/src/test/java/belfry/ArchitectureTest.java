package belfry;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.rig.Rig;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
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
      "Threads\\.(?:start|named|lowPriority)\\(\\s*\"([^\"]+)\"";
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/belfry/v1/"))
          .importPackages("belfry");

  @ParameterizedTest
  @CsvSource({
    "common,agent",
    "common,bellctl",
    "common,soundd",
    "agent,bellctl",
    "agent,soundd",
    "bellctl,soundd",
    "soundd,agent",
    "soundd,bellctl"
  })
  void rootUsesOnlyWhatLiesBeneathIt(String root, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("belfry." + root + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("belfry." + forbidden + "..")
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "com.sun.jna, common.posix common.dbus common.pulse agent.xcb soundd.binding",
    "io.grpc.netty, common.rpc.transport soundd.web.server",
    "belfry.agent.xcb, agent.xcb agent.source.x11 agent.desktop.x11",
    "org.tomlj, bellctl.setup bellctl.doctor"
  })
  void libraryStaysInItsOwnPackages(String library, String users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            Stream.of(users.split(" ")).map(name -> "belfry." + name).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library + "..")
        .check(CODE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"agent.bell", "agent.identify..", "agent.jobs", "agent.decide..", "agent.act.."})
  void stepOfABellsWayKnowsNothingOfX(String step) {
    noClasses()
        .that()
        .resideInAPackage("belfry." + step)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..x11..")
        .check(CODE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "agent.jobs",
        "agent.decide..",
        "agent.act",
        "common.bell",
        "common.rpc",
        "soundd.admit",
        "soundd.mix",
        "soundd.room",
        "soundd.history"
      })
  void whatJudgesABellTakesItsTimeFromTheClockThatItIsGiven(String name) {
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
  void everyPoolIsBounded() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Pools.class)
        .should()
        .callConstructorWhere(target(owner(assignableTo(ThreadPoolExecutor.class))))
        .orShould()
        .callMethodWhere(target(owner(assignableTo(Executors.class))))
        .check(CODE);
  }

  @Test
  void pageListsExactlyTheThreadsOfTheSource() {
    List<String> listed =
        matches("(?m)^\\| ([^|]*)", section("Threads"))
            .flatMap(cell -> matches("`([a-z -]+)`", cell))
            .toList();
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

  /** In the map, a package is indented by two spaces beneath its parent. */
  @Test
  void pageMapsExactlyThePackagesOfTheSource() {
    List<String> mapped = new ArrayList<>();
    List<String> path = new ArrayList<>();
    for (String entry : matches("(?m)^    ( *[a-z][a-z0-9.]*) ", section("The tree")).toList()) {
      int depth = (entry.length() - entry.strip().length()) / 2;
      path.subList(depth, path.size()).clear();
      path.add(entry.strip());
      mapped.add(String.join(".", path));
    }
    assertThat(CODE.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(mapped);
  }

  @Test
  void packagesHaveNoCycles() {
    SlicesRuleDefinition.slices().matching("belfry.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void noTwoClassesHaveOneName() {
    assertThat(topLevelClasses().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  private static Stream<JavaClass> topLevelClasses() {
    return CODE.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }

  private static String section(String heading) {
    return Text.read(PAGE).replaceFirst("(?s).*## " + heading + "\n(.*?)(\n## .*|$)", "$1");
  }

  private static Stream<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
