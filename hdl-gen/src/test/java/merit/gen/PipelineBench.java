package merit.gen;

import java.nio.file.Path;
import java.util.function.Supplier;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Registers;

/** Starts one pipeline of a TAU in Verilator, with a descriptor loaded. */
final class PipelineBench {
  static final int LANES = 8;
  static final BuildConfig BUILD =
      BuildConfig.builder().taus(1).lanes(LANES).accBits(16).axiBits(64).build();

  private PipelineBench() {}

  /** The inputs named in {@code quiet} are low from the start. */
  static UnitBench open(
      Path folder, Supplier<Component> pipeline, Descriptor descriptor, String... quiet) {
    Rtl rtl = Elaboration.of("", pipeline);
    rtl.writeTo(folder);
    UnitBench bench = UnitBench.open(folder, rtl.top());
    for (String input : quiet) {
      bench.poke(input, 0);
    }
    bench.poke("aresetn", 0);
    write(bench, true, 0, 0);
    for (Descriptor.Word word : descriptor.words()) {
      write(bench, false, (word.address() - Registers.DESCRIPTOR) / 4, word.value());
    }
    bench.poke("descriptor_valid", 0);
    bench.reset();
    return bench;
  }

  private static void write(UnitBench bench, boolean clear, int word, int value) {
    bench.poke("descriptor_valid", 1);
    bench.poke("descriptor_clear", clear);
    bench.poke("descriptor_word", word);
    bench.poke("descriptor_data", Integer.toUnsignedLong(value));
    bench.tick();
  }
}
