package merit.sim.tool;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import merit.ref.ToolException;

/**
 * Runs jobs on several threads. When one fails, those that wait are dropped, those that run are
 * finished, and its exception is thrown.
 */
public final class Jobs {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private Jobs() {}

  /** On all cores. */
  public static void runAll(List<Runnable> jobs) {
    runAll(CORES, jobs);
  }

  public static void runAll(int threads, List<Runnable> jobs) {
    callAll(threads, jobs.stream().map(Executors::callable).toList());
  }

  /** On all cores. */
  public static <T> List<T> callAll(List<Callable<T>> jobs) {
    return callAll(CORES, jobs);
  }

  /** Starts the jobs in their order, and returns their results in that order. */
  public static <T> List<T> callAll(int threads, List<Callable<T>> jobs) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    CompletionService<T> finished = new ExecutorCompletionService<>(pool);
    List<Future<T>> submitted = jobs.stream().map(finished::submit).toList();
    try {
      for (int n = 0; n < jobs.size(); n++) {
        finished.take().get();
      }
      List<T> results = new ArrayList<>();
      for (Future<T> job : submitted) {
        results.add(job.get());
      }
      return results;
    } catch (ExecutionException e) {
      submitted.forEach(job -> job.cancel(false));
      finishRunning(pool);
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ToolException("interrupted", e);
    } finally {
      pool.shutdownNow();
    }
  }

  /** The caller may delete the folder that they work in. */
  private static void finishRunning(ExecutorService pool) {
    pool.shutdown();
    try {
      pool.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
