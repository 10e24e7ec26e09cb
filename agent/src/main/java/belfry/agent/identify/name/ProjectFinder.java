package belfry.agent.identify.name;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Work;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Pools;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;

/**
 * Finds the project of a command that runs on this machine: the nearest directory, at or above the
 * command's own, that is the root of a working tree. A git worktree is named with its repository,
 * as in {@code belfry@fix-login}. deploy/ring/project.sh does the same on a far machine.
 *
 * <p>That directory may be on a network disk that hangs. A bell's name and place matter more than
 * its project, so the disk is read in a separate pool, and the search waits only briefly for it.
 */
public final class ProjectFinder {
  private static final List<String> MARKS =
      List.of(".git", ".hg", ".jj", ".svn", ".bzr", ".sl", ".pijul", ".fslckout", "_darcs");

  /** A third of the time that a bell waits for its whole search. */
  private static final int LIMIT_MILLIS = 100;

  /** Once this many threads hang, further bells stop waiting for a project. */
  private static final int MAX_THREADS = 8;

  private final UnaryOperator<String> realPath;
  private final String home;
  private final Executor pool;

  public ProjectFinder(ProcessTable processes) {
    this(processes::realPath, UserPaths.home().toString(), Pools.work(MAX_THREADS, MAX_THREADS));
  }

  /** {@code realPath} is as {@link ProcessTable#realPath}. */
  ProjectFinder(UnaryOperator<String> realPath, String home, Executor pool) {
    this.realPath = realPath;
    this.home = home;
    this.pool = pool;
  }

  /**
   * Returns the work unchanged if no project is found. A forwarded bell must not come here, because
   * its paths belong to another machine.
   */
  public Work withProject(Work work) {
    if (work.command().isEmpty() || !work.dir().startsWith("/")) {
      return work;
    }
    try {
      String project =
          CompletableFuture.supplyAsync(() -> nameOf(rootOf(work.dir())), pool)
              .get(LIMIT_MILLIS, MILLISECONDS);
      return project.isEmpty() ? work : work.inProject(Text.cut(project));
    } catch (RejectedExecutionException | TimeoutException hung) {
      return work;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return work;
    } catch (ExecutionException bug) {
      throw new IllegalStateException(bug);
    }
  }

  private static String nameOf(String root) {
    String name = Text.lastPart(root);
    String repository = root.isEmpty() ? "" : GitWorktree.repositoryOf(root);
    return repository.isEmpty() || repository.equals(name) ? name : repository + "@" + name;
  }

  /**
   * The search stops below the home directory. Otherwise a user who keeps dotfiles in git would
   * have one project for everything.
   */
  private String rootOf(String dir) {
    String realHome = realPath.apply(home);
    for (String above = realPath.apply(dir);
        !above.isEmpty() && !above.equals(realHome);
        above = above.substring(0, above.lastIndexOf('/'))) {
      for (String mark : MARKS) {
        if (!realPath.apply(above + "/" + mark).isEmpty()) {
          return above;
        }
      }
    }
    return "";
  }
}
