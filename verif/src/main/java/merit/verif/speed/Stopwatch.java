package merit.verif.speed;

import java.util.Arrays;

/** Times rivals in turn, so that a change in the machine's load falls on all of them alike. */
public final class Stopwatch {
  private Stopwatch() {}

  /** The least milliseconds that each task took in any of the rounds. */
  public static double[] best(int rounds, Runnable... tasks) {
    double[] best = new double[tasks.length];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    for (int round = 0; round < rounds; round++) {
      for (int task = 0; task < tasks.length; task++) {
        long start = System.nanoTime();
        tasks[task].run();
        best[task] = Math.min(best[task], (System.nanoTime() - start) / 1e6);
      }
    }
    return best;
  }
}
