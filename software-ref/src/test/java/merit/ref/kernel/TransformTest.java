package merit.ref.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.LongSummaryStatistics;
import merit.ref.tensor.Shapes;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class TransformTest {
  @Example
  void thePapersFootprintExample() {
    Transform window = new Transform(List.of(0, 1, 0, 1), List.of(1, 1, 1, 1), List.of(0, 0));
    assertThat(window.footprint(new int[] {16, 8, 5, 5})).containsExactly(20, 12);
  }

  @Property(tries = 300, seed = "1")
  void theFootprintIsTheSmallestBoxAroundATile(
      @ForAll @Size(4) List<@IntRange(min = -1, max = 1) Integer> axes,
      @ForAll @Size(4) List<@IntRange(min = -9, max = 9) Integer> strides,
      @ForAll @Size(2) List<@IntRange(min = -9, max = 9) Integer> offsets,
      @ForAll @Size(4) List<@IntRange(min = 1, max = 4) Integer> tile) {
    Transform transform = new Transform(axes, strides, offsets);
    for (int axis = 0; axis < 2; axis++) {
      LongSummaryStatistics touched = new LongSummaryStatistics();
      for (int point = 0; point < Shapes.elements(tile); point++) {
        touched.accept(transform.apply(array(Shapes.coordinates(tile, point)))[axis]);
      }
      assertThat(transform.corner(array(tile))[axis]).isEqualTo(touched.getMin());
      assertThat(transform.footprint(array(tile))[axis])
          .isEqualTo(touched.getMax() - touched.getMin() + 1);
    }
  }

  private static int[] array(List<Integer> values) {
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
