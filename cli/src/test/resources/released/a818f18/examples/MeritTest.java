package example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeritTest {
  private static final BuildConfig BUILD =
      BuildConfig.builder().taus(1).lanes(4).accBits(16).axiBits(64).build();

  @Test
  void aButterflyReversesItsWords(@TempDir Path folder) {
    Rtl rtl = Generator.generate(BUILD, Generator.Top.BUTTERFLY, "My");
    rtl.writeTo(folder);

    try (UnitBench bench = UnitBench.open(folder, rtl.top())) {
      for (int lane = 0; lane < 4; lane++) {
        bench.poke("in" + lane, 100 + lane);
      }
      bench.poke("swap0", 0b1111);
      bench.poke("swap1", 0b1111);
      bench.eval();
      for (int lane = 0; lane < 4; lane++) {
        assertEquals(103 - lane, bench.peek("out" + lane));
      }
    }
  }

  @Test
  void aKernelRunsOnTheRtl() {
    Kernel kernel =
        KernelParser.parse(
            "slope.merit",
            """
            input  X[6] pad edge
            output D[6]
            parallel i < 6 { D[i] = X[i + 1] - X[i - 1] }
            """);
    Tensor squares = new Tensor(List.of(6), new short[] {0, 1, 4, 9, 16, 25});

    try (CoSimulation rtl = new CoSimulation(BUILD, MemoryModel.jitter(), 1)) {
      CoSimulation.Result run = rtl.run(kernel, Map.of("X", squares));
      assertTrue(run.comparison().matches(), run.comparison().toString());
      assertArrayEquals(new short[] {1, 4, 8, 12, 16, 9}, run.outputs().get("D").data());
    }
  }
}
