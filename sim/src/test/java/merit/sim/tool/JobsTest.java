package merit.sim.tool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class JobsTest {
  @Test
  void resultsKeepTheOrderOfTheJobs() {
    var secondRan = new CountDownLatch(1);
    Callable<String> first =
        () -> {
          secondRan.await();
          return "first";
        };
    Callable<String> second =
        () -> {
          secondRan.countDown();
          return "second";
        };
    assertThat(Jobs.callAll(2, List.of(first, second))).containsExactly("first", "second");
  }

  @Test
  void aFailureIsThrownAsItIsOnceTheRunningJobsHaveEnded() {
    var running = new CountDownLatch(1);
    var ended = new AtomicBoolean();
    var error = new OutOfMemoryError("planted");
    Callable<Boolean> slow =
        () -> {
          running.countDown();
          Thread.sleep(100);
          return ended.getAndSet(true);
        };
    Callable<Boolean> failing =
        () -> {
          running.await();
          throw error;
        };
    assertThatThrownBy(() -> Jobs.callAll(2, List.of(slow, failing))).isSameAs(error);
    assertThat(ended).isTrue();
  }
}
