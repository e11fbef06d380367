package merit.verif.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LineCoverageTest {
  @Test
  void coveragePointsAddUpOverInstances() {
    String point = "C '\1f\2A.sv\1l\0029\1n\2%d\1page\2v_branch/A\1o\2%s\1h\2.top.%s' %d";
    assertThat(
            LineCoverage.parse(
                List.of(
                    "# SystemC::Coverage-3",
                    point.formatted(5, "if", "a0", 0),
                    point.formatted(5, "if", "a1", 4),
                    point.formatted(6, "else", "a0", 0))))
        .isEqualTo(
            Map.of(
                new LineCoverage.Point("A.sv", 9, 5, "if"), 4L,
                new LineCoverage.Point("A.sv", 9, 6, "else"), 0L));
  }
}
