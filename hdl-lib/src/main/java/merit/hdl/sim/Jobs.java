package merit.hdl.sim;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import merit.ref.ToolException;

/** Runs the steps of a build on all cores. */
public final class Jobs {
  private Jobs() {}

  /** Waits for every job, then throws what the first failed one threw. */
  public static void runAll(List<Runnable> jobs) {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<Callable<Object>> calls = jobs.stream().map(Executors::callable).toList();
      for (Future<Object> job : pool.invokeAll(calls)) {
        job.get();
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ToolException("the build was interrupted", e);
    } finally {
      pool.shutdownNow();
    }
  }
}
