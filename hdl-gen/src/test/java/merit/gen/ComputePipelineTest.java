package merit.gen;

import static merit.gen.PipelineBench.BUILD;
import static merit.gen.PipelineBench.LANES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import merit.gen.tau.compute.ComputePipeline;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComputePipelineTest {
  private static final int STEPS = 3;
  private static final int WARPS = 4;
  private static final int POINTS = 5;
  private static final int FACTOR = -3;
  private static final int START = 7;

  /** {@code acc = 7; for k { acc += x * -3 }; store}, with k cut into three tiles. */
  private static Descriptor descriptor() {
    Descriptor.Builder descriptor = new Descriptor.Builder(BUILD);
    descriptor.setInstruction(
        0, Instruction.of(Opcode.ADD, 0, Isa.ZERO, Isa.IMMEDIATE, Isa.ZERO, START));
    descriptor.setInstruction(
        1,
        new Instruction(
            Opcode.MAC,
            0,
            0,
            Isa.READ,
            Isa.IMMEDIATE,
            0,
            false,
            new Instruction.Store(1, 0, false, 1, true),
            0,
            0,
            Collections.nCopies(2, Instruction.Read.PLAIN),
            FACTOR));
    descriptor.set(Layout.START.get(0), 1);
    Layout.END.forEach(end -> descriptor.set(end, 1));
    descriptor.set(Layout.bufferStride(0, 0), 0);
    descriptor.set(Layout.bufferStride(0, BUILD.loopSlots()), 0);
    descriptor.set(Layout.SAVED, 1);
    descriptor.set(Layout.LAST_LANE, LANES - 1);
    descriptor.set(Layout.LOOPS.get(0).lastCount(), POINTS - 1);
    descriptor.set(Layout.LOOPS.get(0).edgeCount(), POINTS - 1);
    descriptor.set(Layout.LOOPS.get(BUILD.loopSlots()).edgeCount(), WARPS - 1);
    return descriptor.build();
  }

  @Test
  void accumulatesAcrossTilesAtOneInstructionACycle(@TempDir Path folder) {
    Random random = new Random(3);
    short[][] expected = new short[WARPS][LANES];
    Arrays.stream(expected).forEach(warp -> Arrays.fill(warp, (short) START));
    List<short[]> stored = new ArrayList<>();
    List<Integer> issueCycles = new ArrayList<>();

    try (UnitBench bench =
        PipelineBench.open(folder, () -> new ComputePipeline(BUILD), descriptor())) {
      bench.poke("header_ready", 1);
      bench.poke("read0_available", 1);
      int sent = 0;
      int taken = 0;
      int reads = 0;
      // Bit n: a read was asked for n + 1 cycles ago.
      int asked = 0;
      for (int cycle = 0; cycle < 120; cycle++) {
        taken += (int) bench.peek("stepTaken");
        boolean sends = sent == taken && sent < STEPS;
        bench.poke("stepValid", sends);
        bench.poke("step_firstTile", sent == 0 ? 0b111111 : 0b111110);
        bench.poke("step_lastTile", sent == STEPS - 1 ? 0xFFF : 0xFFE);
        sent += sends ? 1 : 0;
        if ((asked & 0b100) != 0) {
          int[] words = random.ints(LANES, 0, 1 << 16).toArray();
          bench.poke("read0_words", PipelineBench.pack(words, 16));
          for (int n = 0; n < LANES; n++) {
            short[] sums = expected[reads / POINTS % WARPS];
            sums[n] = (short) (sums[n] + FACTOR * words[n]);
          }
          reads++;
        }
        bench.eval();
        asked = asked << 1 | (int) bench.peek("read0_valid");
        if (bench.peek("cycle_point") + bench.peek("cycle_extra") > 0) {
          issueCycles.add(cycle);
        }
        if (bench.peek("resultValid") == 1) {
          short[] results = new short[LANES];
          IntStream.range(0, LANES)
              .forEach(n -> results[n] = (short) PipelineBench.word(bench, "result", n, 16));
          stored.add(results);
        }
        bench.tick();
      }
    }
    assertThat(stored).containsExactly(expected);
    assertThat(issueCycles).hasSize(WARPS + STEPS * WARPS * POINTS);
    assertThat(issueCycles.get(issueCycles.size() - 1) - issueCycles.get(0) + 1)
        .isEqualTo(issueCycles.size());
  }
}
