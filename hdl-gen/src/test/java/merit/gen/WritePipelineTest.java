package merit.gen;

import static merit.gen.PipelineBench.BUILD;
import static merit.gen.PipelineBench.LANES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import merit.gen.tau.write.WritePipeline;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritePipelineTest {
  private static final int POINTS = 30;
  private static final int POINTS_IN_BATCH = 3;
  private static final int RUN_STRIDE = 1000;

  /** Each warp continues the runs of the one before it, so a batch must leave run by run. */
  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1", "3, 1", "2, 2", "3, 3", "1, 4"})
  void storesEachLiveUnitOnceAndInTheOrderOfTheMemory(int runBits, int taps, @TempDir Path folder) {
    Random random = new Random(runBits);
    Map<Long, Integer> expected = new HashMap<>();
    List<Long> order = new ArrayList<>();
    Map<Long, Integer> stored = new HashMap<>();
    try (UnitBench bench =
        PipelineBench.open(folder, () -> new WritePipeline(BUILD), descriptor(runBits, taps))) {
      int sent = 0;
      int lanes = 0;
      int batches = 0;
      Deque<int[]> inFlight = new ArrayDeque<>(Collections.nCopies(4, new int[0]));
      for (int cycle = 0; cycle < 2000; cycle++) {
        int[] arriving = inFlight.remove();
        bench.poke("resultValid", arriving.length > 0);
        bench.poke("result", PipelineBench.pack(arriving, 16));
        boolean books = sent < POINTS * taps && bench.peek("header_ready") == 1;
        int[] results = books ? random.ints(LANES, 0, 1 << 16).toArray() : new int[0];
        inFlight.add(results);
        int tap = sent % taps;
        if (tap == 0) {
          lanes = random.nextBoolean() ? (1 << LANES) - 1 : random.nextInt(1 << LANES);
        }
        int offset = (sent / taps * taps) << runBits;
        bench.poke("header_valid", books);
        bench.poke("header_offset", offset);
        bench.poke("header_lanes", lanes);
        bench.poke("header_tap", tap);
        bench.poke("header_endsPoint", tap == taps - 1);
        bench.poke("header_endsInner", 1);
        for (int n = 0; n < results.length; n++) {
          if ((lanes >> n & 1) != 0) {
            expected.put(
                offset + tap + (long) (n >> runBits) * RUN_STRIDE + n % (1L << runBits) * taps,
                results[n]);
          }
        }
        sent += books ? 1 : 0;

        boolean takes = random.nextInt(3) > 0;
        bench.poke("chunks_ready", takes);
        if (takes && bench.peek("chunks_valid") == 1) {
          takeChunk(bench, stored, order);
          if (bench.peek("chunks_endsBatch") == 1) {
            assertThat(order).isSorted();
            order.clear();
            batches++;
          }
        }
        bench.tick();
      }
      assertThat(batches).isEqualTo(POINTS / POINTS_IN_BATCH);
      assertThat(bench.peek("busy")).isZero();
      assertThat(stored).isEqualTo(expected);
    }
  }

  private static Descriptor descriptor(int runBits, int taps) {
    StoreFields fields = Layout.STORES.get(0);
    int pitch = Integer.highestOneBit(2 * taps - 1);
    Descriptor.Builder out = new Descriptor.Builder(BUILD);
    out.set(Layout.LAST_LANE, LANES - 1);
    out.set(fields.lastUnit(), taps - 1);
    out.set(fields.runMask(), (1L << runBits) - 1);
    out.set(fields.chunkMask(), Math.min(1 << runBits, BUILD.chunkLanes(taps)) - 1);
    out.set(fields.columnSkip(), pitch - 1);
    long lower = 0;
    for (int bit = runBits; bit < BUILD.laneBits(); bit++) {
      long stride =
          ((long) RUN_STRIDE << (bit - runBits))
              - (1 << bit < BUILD.chunkLanes(taps) ? (long) taps << bit : 0);
      out.setModulo(fields.runStep().get(bit), stride - lower);
      lower += stride;
    }
    out.set(Layout.BATCH.outerStep(), pitch);
    out.set(Layout.BATCH.lastOuter(), (POINTS_IN_BATCH - 1L) * pitch);
    out.set(Layout.BATCH.columnMask(), 4L * pitch - 1);
    out.set(Layout.BATCH.lastTapRow(), taps - 1);
    for (int tap = 0; tap < taps; tap++) {
      out.set(Layout.tapOffset(tap), tap);
      out.set(Layout.tapRow(tap), tap);
    }
    return out.build();
  }

  private static void takeChunk(UnitBench bench, Map<Long, Integer> stored, List<Long> order) {
    int spare = Long.SIZE - Layout.CHUNK_OFFSET_BITS;
    long offset = bench.peek("chunks_offset") << spare >> spare;
    for (int w = 0; w < BUILD.windowLanes(); w++) {
      if ((bench.peek("chunks_strobes") >> w & 1) != 0) {
        assertThat(stored.put(offset + w, PipelineBench.word(bench, "chunks_data", w, 16)))
            .isNull();
        order.add(offset + w);
      }
    }
  }
}
