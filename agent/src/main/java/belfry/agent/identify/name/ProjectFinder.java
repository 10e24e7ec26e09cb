package belfry.agent.identify.name;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Job;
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
 * Finds the project of a command that runs on this machine: the nearest directory, at or above its
 * own, that is the root of a working tree.
 *
 * <p>That directory may be on a network disk that hangs. A project is worth less than a bell's name
 * and place, so the disk is asked on yet another thread, and for only part of the search's time.
 */
public final class ProjectFinder {
  private static final List<String> MARKS =
      List.of(".git", ".hg", ".jj", ".svn", ".bzr", ".sl", ".pijul", ".fslckout", "_darcs");

  private static final int LIMIT_MILLIS = 100;

  /** Once this many hang, bells go without a project at once. */
  private static final int MAX_THREADS = 8;

  private final UnaryOperator<String> realPath;
  private final String home;
  private final Executor threads;

  public ProjectFinder(ProcessTable processes) {
    this(processes::realPath, UserPaths.home().toString(), Pools.work(MAX_THREADS, 1));
  }

  /** {@code realPath} is as {@link ProcessTable#realPath}. */
  ProjectFinder(UnaryOperator<String> realPath, String home, Executor threads) {
    this.realPath = realPath;
    this.home = home;
    this.threads = threads;
  }

  /** The same job if none is found. Never for a forwarded bell, whose paths are not ours. */
  public Job withProject(Job job) {
    if (job.command().isEmpty() || !job.dir().startsWith("/")) {
      return job;
    }
    try {
      String project =
          CompletableFuture.supplyAsync(() -> Text.lastPart(rootOf(job.dir())), threads)
              .get(LIMIT_MILLIS, MILLISECONDS);
      return project.isEmpty() ? job : job.inProject(Text.cut(project));
    } catch (RejectedExecutionException | TimeoutException hung) {
      return job;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return job;
    } catch (ExecutionException bug) {
      throw new IllegalStateException(bug);
    }
  }

  /** A home that keeps its dotfiles in git does not make one project of all that is in it. */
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
