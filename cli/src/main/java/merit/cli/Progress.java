package merit.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import merit.compiler.network.plan.NetworkPlanner;

/** Says now and then how far some long work has come. Short work says nothing. */
final class Progress {
  private final PrintWriter err;
  private final long nanosBetween;
  private long last = System.nanoTime();

  Progress(PrintWriter err, int secondsBetween) {
    this.err = err;
    nanosBetween = TimeUnit.SECONDS.toNanos(secondsBetween);
  }

  /** Hears how many of a total are done, from any thread. */
  IntConsumer of(int total, String what) {
    return done -> tell(done, total, what);
  }

  NetworkPlanner.Progress ofKernels() {
    return (done, total) -> tell(done, total, "kernels");
  }

  private synchronized void tell(int done, int total, String what) {
    if (done < total && System.nanoTime() - last > nanosBetween) {
      last = System.nanoTime();
      err.printf("%,d of %,d %s%n", done, total, what);
    }
  }
}
