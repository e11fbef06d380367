package merit.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Transform;
import merit.ref.tensor.Shapes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Works out the bank of every thread of every warp, at every point of the inner loops. */
class BankConflictTest {
  @ParameterizedTest
  @MethodSource("merit.gpu.Examples#names")
  void noExampleHasAConflict(String name) {
    GpuPlan plan = GpuPlanner.tiled(Examples.parse(name));
    assertThat(conflicts(plan)).isZero();
    assertThat(plan.sharedWords()).isLessThanOrEqualTo(GpuPlan.SHARED_WORDS);
    if (plan.kernel().product().loops() > 1) {
      assertThat(plan.layouts()).isNotEmpty();
    }
  }

  @Test
  void aStrideOfEightOnBothAxesNeedsTheHash() {
    Kernel kernel =
        Examples.parse("motion_estimation.merit", Map.of("H", 720L, "W", 1280L, "R", 8L));
    GpuPlan plan = GpuPlanner.tiled(kernel);
    assertThat(plan.layouts().values()).hasSize(2).allMatch(layout -> layout.hashBits() > 0);
    assertThat(conflicts(plan)).isZero();

    Map<TapWindow, SharedLayout> unhashed = new HashMap<>(plan.layouts());
    unhashed.replaceAll((window, layout) -> layout.withHash(0));
    assertThat(conflicts(new GpuPlan(plan.tiling(), plan.warp(), unhashed))).isPositive();
  }

  @Test
  void nearTapsShareOneFootprintAndAFarOneDoesNot() {
    GpuPlan plan = GpuPlanner.tiled(Examples.everyExtension());
    assertThat(plan.layouts().keySet()).extracting(TapWindow::reads).contains(List.of(0, 1, 2, 3));
    assertThat(TapWindow.all(plan.kernel())).extracting(TapWindow::reads).contains(List.of(5));
    assertThat(conflicts(plan)).isZero();
  }

  @Test
  void aWarpDownAColumnGetsAnOddPitch() {
    Kernel kernel = Examples.parse("threshold.merit");
    GpuTiling tiling = new GpuTiling(kernel, new int[] {32, 8}, GpuTiling.NO_FOLD);
    ThreadBox column = new ThreadBox(List.of(5, 0));
    assertThat(new LayoutSearch(TapWindow.all(kernel).get(0), tiling, column).conflictFree())
        .map(SharedLayout::pitches)
        .contains(List.of(9, 1));
  }

  private static int conflicts(GpuPlan plan) {
    return IntStream.range(0, plan.tiling().fold()).map(fold -> conflicts(plan, fold)).sum();
  }

  private static int conflicts(GpuPlan plan, int fold) {
    int[] tile = plan.tiling().sizes();
    int parallel = plan.kernel().parallelCount();
    List<Integer> loops = IntStream.of(tile).skip(parallel).boxed().toList();
    int[][] points = new int[plan.tiling().threads()][tile.length];
    for (int thread = 0; thread < points.length; thread++) {
      for (int index = 0; index < parallel; index++) {
        int inWarp = field(plan.warp(), index, thread % 32);
        int ofWarp = field(plan.warps(), index, thread / 32) << plan.warp().bits().get(index);
        points[thread][index] =
            (ofWarp + inWarp) * plan.tiling().fold(index)
                + (index == plan.tiling().foldedIndex ? fold : 0);
      }
    }
    int conflicts = 0;
    for (int step = 0; step < Shapes.elements(loops); step++) {
      List<Integer> inner = Shapes.coordinates(loops, step);
      for (int[] point : points) {
        IntStream.range(0, inner.size()).forEach(n -> point[parallel + n] = inner.get(n));
      }
      for (var staged : plan.layouts().entrySet()) {
        long[] corner = staged.getKey().transform().corner(tile);
        for (int tap : staged.getKey().reads()) {
          Transform transform = plan.kernel().reads().get(tap).transform();
          conflicts += conflicts(transform, corner, staged.getValue(), points);
        }
      }
    }
    return conflicts;
  }

  private static int conflicts(
      Transform transform, long[] corner, SharedLayout layout, int[][] points) {
    int conflicts = 0;
    Map<Integer, Integer> wordInBank = new HashMap<>();
    for (int thread = 0; thread < points.length; thread++) {
      if (thread % 32 == 0) {
        wordInBank.clear();
      }
      long[] coordinates = transform.apply(points[thread]);
      int address = 0;
      for (int axis = 0; axis < corner.length; axis++) {
        address += (int) (coordinates[axis] - corner[axis]) * layout.pitches().get(axis);
      }
      int word = layout.hash(address);
      // Threads that read one word get it by broadcast.
      conflicts += wordInBank.computeIfAbsent(word % 32, bank -> word) == word ? 0 : 1;
    }
    return conflicts;
  }

  private static int field(ThreadBox box, int index, int number) {
    return (number >> box.shift(index)) % (1 << box.bits().get(index));
  }
}
