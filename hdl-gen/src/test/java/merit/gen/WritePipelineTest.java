package merit.gen;

import static merit.gen.PipelineBench.BUILD;
import static merit.gen.PipelineBench.LANES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import merit.gen.tau.write.WritePipeline;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WritePipelineTest {
  private static final int BASE_WORD = 0x7FB;
  private static final int RUN_STRIDE = 11;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void storesEachLiveLaneOnceAtItsAddress(int runBits, @TempDir Path folder) {
    StoreFields fields = Layout.STORES.get(0);
    Descriptor.Builder descriptor = new Descriptor.Builder(BUILD);
    descriptor.set(fields.lastLane(), LANES - 1);
    descriptor.set(fields.address(), 2 * BASE_WORD);
    descriptor.set(fields.runMask(), (1L << runBits) - 1);
    fields.runStep().forEach(step -> descriptor.set(step, RUN_STRIDE));
    Random random = new Random(runBits);
    Map<Long, Integer> expected = new HashMap<>();
    Map<Long, Integer> stored = new HashMap<>();

    try (UnitBench bench =
        PipelineBench.open(folder, () -> new WritePipeline(BUILD), descriptor.build())) {
      int warps = 0;
      int[] results = {};
      for (int cycle = 0; cycle < 1200; cycle++) {
        bench.poke("resultValid", results.length > 0);
        bench.poke("result", PipelineBench.pack(results, 16));
        boolean books = warps < 30 && bench.peek("header_ready") == 1;
        results = books ? random.ints(LANES, 0, 1 << 16).toArray() : new int[0];
        int offset = 101 * warps;
        int lanes = random.nextBoolean() ? (1 << LANES) - 1 : random.nextInt(1 << LANES);
        bench.poke("header_valid", books);
        bench.poke("header_offset", offset);
        bench.poke("header_lanes", lanes);
        for (int n = 0; n < results.length; n++) {
          if ((lanes >> n & 1) != 0) {
            expected.put(
                (long) BASE_WORD + offset + (long) (n >> runBits) * RUN_STRIDE + n % (1 << runBits),
                results[n]);
          }
        }
        warps += books ? 1 : 0;
        boolean takes = random.nextInt(3) > 0;
        bench.poke("lines_ready", takes);
        if (takes && bench.peek("lines_valid") == 1) {
          takeLine(bench, stored);
        }
        bench.tick();
      }
      assertThat(warps).isEqualTo(30);
      assertThat(bench.peek("busy")).isZero();
      assertThat(stored).isEqualTo(expected);
    }
  }

  private static void takeLine(UnitBench bench, Map<Long, Integer> stored) {
    long strobes = bench.peek("lines_strobes");
    assertThat(strobes).isNotZero();
    for (int w = 0; w < BUILD.lineWords(); w++) {
      if ((strobes >> w & 1) != 0) {
        int word = PipelineBench.word(bench, "lines_data", w, 16);
        assertThat(stored.put(bench.peek("lines_address") * BUILD.lineWords() + w, word)).isNull();
      }
    }
  }
}
