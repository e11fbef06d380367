package merit.gen;

import static merit.gen.PipelineBench.BUILD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.gen.tau.compute.ComputePipeline;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Feature;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Counts the cycles that instructions take in the compute pipeline, against the contract's. */
class StallTest {
  private static final int POINTS = 6;
  private static final int NONE = Isa.ZERO;

  private static Instruction op(Opcode opcode, int dest, int a, int b) {
    return Instruction.of(opcode, dest, a, b, NONE, 0);
  }

  static List<Arguments> bodies() {
    int waits = LaneStage.RESULT_LATENCY - 1;
    int spilled = BUILD.get(Feature.REGISTERS);
    return List.of(
        arguments("a result is the next a", List.of(op(Opcode.ADD, 0, 0, NONE)), 1),
        arguments("a result is the next b", List.of(op(Opcode.ADD, 0, NONE, 0)), 1 + waits),
        arguments(
            "another instruction hides a cycle",
            List.of(op(Opcode.ADD, 0, NONE, 0), op(Opcode.XOR, 1, 1, NONE)),
            1 + waits),
        arguments("a lookup", List.of(op(Opcode.LOOKUP0, 0, NONE, 1)), Opcode.LOOKUP0.cycles()),
        arguments(
            "a lookup in place does not wait for its own writes",
            List.of(
                op(Opcode.LOOKUP1, 0, NONE, 0),
                op(Opcode.ADD, 1, 1, NONE),
                op(Opcode.ADD, 2, 2, NONE)),
            Opcode.LOOKUP1.cycles() + 2),
        arguments("a rescale", List.of(op(Opcode.RESCALE, 0, 0, 1)), Opcode.RESCALE.cycles()),
        arguments(
            "a spilled sum",
            List.of(op(Opcode.ADD, spilled, spilled, NONE)),
            1 + LaneStage.PSUM_PORT_DISTANCE));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("bodies")
  void eachPointTakes(String name, List<Instruction> body, int cycles, @TempDir Path folder) {
    Descriptor.Builder descriptor = new Descriptor.Builder(BUILD);
    for (int pc = 0; pc < body.size(); pc++) {
      descriptor.setInstruction(pc, body.get(pc));
    }
    Layout.END.forEach(end -> descriptor.set(end, body.size() - 1L));
    descriptor.set(Layout.LOOPS.get(0).edgeCount(), POINTS - 1);
    List<Integer> starts = new ArrayList<>();
    try (UnitBench bench =
        PipelineBench.open(folder, () -> new ComputePipeline(BUILD), descriptor.build())) {
      bench.poke("step_firstTile", -1);
      bench.poke("step_lastTile", -1);
      for (int cycle = 0; cycle < 100; cycle++) {
        bench.poke("stepValid", cycle == 0);
        if (bench.peek("cycle_point") == 1) {
          starts.add(cycle);
        }
        bench.tick();
      }
    }
    assertThat(starts).as(name).hasSize(POINTS);
    assertThat(IntStream.range(1, POINTS).map(n -> starts.get(n) - starts.get(n - 1)))
        .containsOnly(cycles);
  }
}
