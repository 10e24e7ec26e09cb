package belfry.agent.identify.name;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Work;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.bell.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectFinderTest {
  @TempDir Path root;

  @BeforeEach
  void makeTrees() throws IOException {
    for (String dir :
        ".git me/.git me/notes me/web/.git me/web/src/ui me/web/lib/.hg me/web/lib/c me/fix/src me/new/.jj"
            .split(" ", -1)) {
      Files.createDirectories(root.resolve(dir));
    }
    Files.writeString(root.resolve("me/fix/.git"), "gitdir: ../web/.git/worktrees/fix\n");
    Files.createSymbolicLink(root.resolve("me/short"), Path.of("web/src/ui"));
    Files.createSymbolicLink(root.resolve("home"), Path.of("me"));
  }

  @ParameterizedTest
  @CsvSource({
    "me/web,web",
    "me/web/src/ui,web",
    "me/web/lib/c,lib",
    "me/fix/src,web@fix",
    "me/new,new",
    "me/short,web",
    "me/notes,''",
    "home/notes,''",
    "me,''",
    "me/gone,''"
  })
  void projectIsTheNearestWorkingTreeBelowHome(String dir, String project) {
    assertThat(finder(Runnable::run).withProject(job(dir))).isEqualTo(job(dir).inProject(project));
  }

  @ParameterizedTest
  @CsvSource({
    "gitdir: /src/my app/.git/worktrees/fix1,my app@fix",
    "gitdir: /srv/web.git/worktrees/fix,web@fix",
    "gitdir: /src/web/.bare/worktrees/fix,web@fix",
    "gitdir: ../.git/worktrees/fix,me@fix",
    "gitdir: /src/fix/.git/worktrees/fix,fix",
    "gitdir: ../web/.git/modules/fix,fix",
    "gitdir: /.git/worktrees/fix,fix",
    "gitdir: /a\0b/.git/worktrees/fix,fix",
    "nonsense,fix"
  })
  void worktreeIsNamedWithItsRepository(String link, String project) throws IOException {
    Files.writeString(root.resolve("me/fix/.git"), link + "\n");
    assertThat(finder(Runnable::run).withProject(job("me/fix")).project()).isEqualTo(project);
  }

  @Test
  void linkedGitFileIsNotRead() throws IOException {
    Files.createSymbolicLink(root.resolve("me/notes/.git"), root.resolve("me/fix/.git"));
    assertThat(finder(Runnable::run).withProject(job("me/notes")).project()).isEqualTo("notes");
  }

  @Test
  void pipeNamedGitIsNotOpened() throws IOException, InterruptedException {
    new ProcessBuilder("mkfifo", root + "/me/notes/.git").start().waitFor();
    assertThat(finder(Runnable::run).withProject(job("me/notes")).project()).isEqualTo("notes");
  }

  @Test
  void sendersProjectStandsWhereNoneIsFound() {
    assertThat(finder(Runnable::run).withProject(job("me/gone").inProject("box")).project())
        .isEqualTo("box");
  }

  @Test
  void diskThatHangsCostsOnlyTheProject() {
    assertThat(finder(never -> {}).withProject(job("me/web"))).isEqualTo(job("me/web"));
  }

  @Test
  void noFreeThreadCostsOnlyTheProject() {
    Executor full =
        task -> {
          throw new RejectedExecutionException();
        };
    assertThat(finder(full).withProject(job("me/web"))).isEqualTo(job("me/web"));
  }

  private ProjectFinder finder(Executor threads) {
    return new ProjectFinder(
        ProcessTable.SYSTEM::realPath, root.resolve("home").toString(), threads);
  }

  private Work job(String dir) {
    return new Work("make", Kind.DONE, root.resolve(dir).toString());
  }
}
