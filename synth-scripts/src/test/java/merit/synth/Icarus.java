package merit.synth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import merit.compiler.CompiledKernel;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.contract.ListFormat;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Counter;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.Location;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.sim.tool.Tool;
import merit.verif.draw.InputGenerator;

/** Runs kernels, one after another, on a processor in Icarus Verilog with four-state logic. */
public final class Icarus {
  private static final Tool SIMULATOR = new Tool("vvp", "iverilog");
  private static final long READ = 1L << 63;
  private static final int GAP_BYTES = 74;
  private static final int SLOWDOWN = 20;

  private final BuildConfig build;
  private final List<String> memory = new ArrayList<>();
  private final List<Long> host = new ArrayList<>();
  private final Map<Integer, Tensor> expected = new LinkedHashMap<>();
  private long maxCycles;
  private int kernels;

  public Icarus(BuildConfig build) {
    this.build = build;
  }

  /** Compiles and runs any sources whose top is {@code Bench}, and returns what they print. */
  public static String simulate(Workspace work, String source, String... options) {
    work.write("all.sv", source);
    List<String> arguments =
        new ArrayList<>(List.of("-g2012", "-s", "Bench", "-o", "bench", "all.sv"));
    arguments.addAll(List.of(options));
    work.run(Tool.ICARUS, arguments.toArray(String[]::new));
    return work.run(SIMULATOR, "-n", "bench");
  }

  /** Wrappers with the generated names and ports around the stand-in that returns X. */
  public static String standIns(Rtl rtl) {
    StringBuilder text = new StringBuilder(Workspace.script("macro_stand_in.sv"));
    for (SramShape shape : SramShape.in(rtl).keySet()) {
      String addresses = shape.dualPort() ? "" : ".readAddress(address), .writeAddress(address), ";
      String macro =
          "MacroStandIn #(%d, %d, %d) macro (%s.*);\nendmodule"
              .formatted(shape.words(), shape.width(), shape.dualPort() ? 1 : 0, addresses);
      text.append(new Hierarchy(rtl).shell(shape.module()).replace("endmodule", macro));
    }
    return text.toString();
  }

  /** Adds a kernel with random inputs. All memory around its tensors is X. */
  public Icarus add(Kernel kernel, CompiledKernel compiled, long seed) {
    Map<String, Integer> addresses = place(kernel, seed);
    write(Register.CONTROL.address(), Command.CLEAR.mask());
    compiled.descriptor().words().forEach(word -> write(word.address(), word.value()));
    for (Descriptor.Binding binding : compiled.descriptor().bindings()) {
      write(binding.address(), Objects.requireNonNull(addresses.get(binding.tensor())));
    }
    write(Register.CONTROL.address(), Command.START.mask());
    return readResults(compiled.predictedCycles());
  }

  /**
   * Adds a list that runs the kernel twice on a copy of its tensors in the shared SRAM: first all
   * there, and then with only its first input there.
   */
  public Icarus addList(Kernel kernel, CompiledKernel compiled, long seed) {
    int from = memory.size() & -build.lineBytes();
    Map<String, Location> onChip = new HashMap<>();
    Map<String, Location> mixed = new HashMap<>();
    place(kernel, seed)
        .forEach(
            (name, address) -> {
              onChip.put(name, Location.shared(address - from));
              mixed.put(name, Location.dram(address));
            });
    String first = kernel.inputs().get(0).name();
    mixed.put(first, Objects.requireNonNull(onChip.get(first)));
    List<ListCommand> commands =
        List.of(
            new ListCommand.Copy(from, 0, memory.size() - from),
            ListCommand.Wait.ALL,
            new ListCommand.Run("on chip", kernel, compiled.descriptor(), onChip),
            new ListCommand.Run("mixed", kernel, compiled.descriptor(), mixed));
    leaveGap(ListFormat.ALIGNMENT);
    write(Register.START_LIST.address(), memory.size());
    memory.addAll(hex(new CommandList(build, commands).bytes()));
    return readResults(2 * compiled.predictedCycles() + memory.size() / build.lineBytes());
  }

  private Map<String, Integer> place(Kernel kernel, long seed) {
    Map<String, Tensor> inputs = InputGenerator.generate(kernel, seed);
    GoldenResult golden = GoldenModel.run(kernel, build.accBits(), inputs);
    Map<String, Integer> addresses = new HashMap<>();
    inputs.forEach((name, tensor) -> addresses.put(name, place(tensor)));
    for (TensorDecl output : kernel.outputs()) {
      int address = place(Tensor.zeros(output.shape(), output.type()));
      addresses.put(output.name(), address);
      expected.put(address, golden.output(output.name()));
    }
    return addresses;
  }

  private Icarus readResults(long predictedCycles) {
    read(Register.STATUS.address());
    read(Register.CYCLES_LOW.address());
    for (Counter counter : Counter.values()) {
      read(counter.address(build.taus() - 1));
    }
    maxCycles += SLOWDOWN * (predictedCycles + host.size());
    kernels++;
    return this;
  }

  /** Fails if an output is ever X, an assertion fires, or a result is not the golden model's. */
  public void check(String design) {
    try (Workspace work = new Workspace()) {
      leaveGap(1);
      work.write("memory.hex", String.join("\n", memory) + "\n");
      work.write(
          "host.hex",
          host.stream().map(s -> Long.toHexString(s) + "\n").collect(Collectors.joining()));
      List<String> printed =
          simulate(
                  work,
                  design + Workspace.script("bench.sv"),
                  "-PBench.AXI_BITS=" + build.axiBits(),
                  "-PBench.BYTES=" + memory.size(),
                  "-PBench.STEPS=" + host.size(),
                  "-PBench.MAX_CYCLES=" + maxCycles)
              .lines()
              .toList();
      int reads = 2 + Counter.values().length;
      assertThat(printed).allMatch(line -> line.startsWith("read ")).hasSize(kernels * reads);
      for (int kernel = 0; kernel < kernels; kernel++) {
        assertThat(printed.get(kernel * reads)).isEqualTo("read " + Status.DONE.mask());
      }
      List<String> after = work.read("after.hex").lines().filter(l -> !l.startsWith("//")).toList();
      List<String> wanted = new ArrayList<>(memory);
      expected.forEach(
          (address, tensor) ->
              Collections.copy(wanted.subList(address, wanted.size()), hex(tensor.toBytes())));
      assertThat(after).isEqualTo(wanted);
    }
  }

  private int place(Tensor tensor) {
    leaveGap(tensor.type().alignment());
    int address = memory.size();
    memory.addAll(hex(tensor.toBytes()));
    return address;
  }

  private void leaveGap(int alignment) {
    memory.addAll(
        Collections.nCopies(
            GAP_BYTES + Math.floorMod(-memory.size() - GAP_BYTES, alignment), "xx"));
  }

  private static List<String> hex(byte[] bytes) {
    return List.of(HexFormat.ofDelimiter(" ").formatHex(bytes).split(" ", -1));
  }

  private void write(int address, int value) {
    host.add((long) address << 32 | Integer.toUnsignedLong(value));
  }

  private void read(int address) {
    host.add(READ | (long) address << 32);
  }
}
