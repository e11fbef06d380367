package merit.verif.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Status;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;
import merit.ref.host.Location;
import merit.ref.lang.KernelParser;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.ListSimulation;
import merit.verif.cosim.Measurement;
import merit.verif.sim.AddressRange;
import merit.verif.sim.BusError;
import merit.verif.sim.MemoryModel;
import merit.verif.sim.SimulatedMemory;
import org.junit.jupiter.api.Test;

class CommandListTest {
  private static final BuildConfig BUILD = Benches.ODD;
  private static final long BASE = 0x7FFF_F000L;
  private static final long LIST = 0x8000;
  private static final CompiledKernel BLUR =
      compile("input I[300] pad 0 output O[300] parallel i < 300 { O[i] = I[i - 1] + I[i] }");
  private static final CompiledKernel SUMS =
      compile(
          "input I[300] output O[300] parallel i < 300 { s = 0; for k < 40 { s += I[i] >> 6 }; O[i] = s }");

  private static CompiledKernel compile(String text) {
    return KernelCompiler.compile(KernelParser.parse("k", text), BUILD);
  }

  private static Run run(CompiledKernel kernel, Location from, Location to) {
    return new Run("k", kernel.kernel(), kernel.descriptor(), Map.of("I", from, "O", to));
  }

  private static Run inDram(CompiledKernel kernel, int page) {
    return run(kernel, Location.dram(0x1000L * page), Location.dram(0x1000L * page + 0x800));
  }

  private static ListSimulation simulate(CoSimulation rtl, ListCommand... commands) {
    CommandList list = new CommandList(BUILD, List.of(commands));
    List<CompiledKernel> kernels =
        list.runs().stream().map(run -> run.kernel().equals(BLUR.kernel()) ? BLUR : SUMS).toList();
    return new ListSimulation(rtl, list, kernels, new AddressRange(BASE, 2 * LIST), LIST);
  }

  private static List<Measurement> measure(CoSimulation rtl, ListCommand... commands) {
    List<CoSimulation.Result> results = simulate(rtl, commands).run(kernel -> {});
    assertThat(results).allMatch(result -> result.comparison().matches());
    return results.stream().map(CoSimulation.Result::measurement).toList();
  }

  @Test
  void copiesHideBehindAKernelAndTensorsOnChipStayOffTheBus() {
    Location first = Location.shared(0);
    Location second = Location.shared(602);
    Location third = Location.shared(2048);
    try (CoSimulation rtl = Benches.open(BUILD, MemoryModel.ddr3())) {
      Run sums = run(SUMS, Location.dram(0), first);
      Run blur = run(BLUR, first, second);
      Run again = run(BLUR, third, first);
      List<Measurement> plain = measure(rtl, sums, blur);
      List<Measurement> copying =
          measure(rtl, new Copy(0x1000, 2048, 3000), sums, Wait.ALL, blur, again);

      assertThat(copying.get(0).cycles() + copying.get(1).cycles())
          .isCloseTo(plain.get(0).cycles() + plain.get(1).cycles(), within(150L));
      assertThat(copying.get(0).readBytes() - plain.get(0).readBytes()).isEqualTo(3008);
      assertThat(copying.subList(1, 3)).allMatch(one -> one.readBytes() + one.writeBytes() == 0);
      // The same descriptor is not loaded twice, and another takes a cycle for each changed word.
      assertThat(copying.get(1).cycles() - copying.get(2).cycles()).isBetween(10L, 100L);
    }
  }

  @Test
  void anErrorOrAnAbortNamesItsKernelAndTheNextRunIsRight() {
    ListCommand[] commands = {inDram(BLUR, 0), inDram(SUMS, 1), inDram(SUMS, 2), inDram(BLUR, 3)};
    try (CoSimulation rtl = Benches.open(BUILD, MemoryModel.jitter())) {
      SimulatedMemory memory = rtl.simulator().memory();
      ListSimulation list = simulate(rtl, commands);
      for (int hit = 0; hit < commands.length; hit++) {
        BusError error = BusError.inRange(new AddressRange(BASE + 0x1000L * hit, 0x1000));
        memory.failReads(hit % 2 == 0 ? error : BusError.NONE);
        memory.failWrites(hit % 2 == 0 ? BusError.NONE : error);
        list.start();
        rtl.simulator().run(list.patience());
        assertThat(rtl.device().status())
            .containsExactly(Status.DONE, hit % 2 == 0 ? Status.READ_ERROR : Status.WRITE_ERROR);
        assertThat(rtl.device().kernelsDone()).isEqualTo(hit);
      }
      memory.failWrites(BusError.NONE);
      list.start();
      rtl.simulator().run(list.patience().toKernelEnd());
      rtl.simulator().run(list.patience().toKernelEnd());
      rtl.device().command(Command.ABORT);
      rtl.simulator().run(list.patience());
      assertThat(rtl.device().status()).containsExactly(Status.DONE, Status.ABORTED);
      assertThat(rtl.device().kernelsDone()).isEqualTo(2);
      assertThat(measure(rtl, commands)).hasSize(commands.length);
    }
  }

  @Test
  void theSameDescriptorAgainCostsAnEntryForEachAddressAndOneToRun() {
    List<ListCommand> strips = new ArrayList<>(List.of(inDram(BLUR, 0)));
    int once = new CommandList(BUILD, strips).bytes().length;
    IntStream.rangeClosed(1, 128).forEach(page -> strips.add(inDram(BLUR, page)));
    assertThat(new CommandList(BUILD, strips).bytes()).hasSize(once + 128 * 3 * 8);
  }

  @Test
  void aListThatRacesOrLeavesItsMemoryIsRefused() {
    Copy copy = new Copy(0x1000, 1024, 20);
    Map<List<ListCommand>, String> problems =
        Map.of(
            List.of(copy, run(BLUR, Location.shared(1054), Location.dram(0))), "races",
            List.of(copy, new Wait(1), run(BLUR, Location.dram(0), Location.dram(0xF00))), "races",
            List.of(run(BLUR, Location.shared(4522), Location.dram(0))), "does not fit",
            List.of(run(BLUR, Location.dram(1), Location.shared(0))), "misaligned",
            List.of(new Copy(8, 0, 16)), "misaligned");
    problems.forEach(
        (commands, problem) ->
            assertThatThrownBy(() -> new CommandList(BUILD, commands))
                .hasMessageContaining(problem));
  }
}
