package merit.gen;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.function.Supplier;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;

/** Starts one pipeline of a TAU in Verilator, with a descriptor loaded. */
final class PipelineBench {
  static final int LANES = 8;
  static final BuildConfig BUILD =
      BuildConfig.builder().taus(1).lanes(LANES).accBits(16).axiBits(64).build();

  private PipelineBench() {}

  static UnitBench open(Path folder, Supplier<Component> pipeline, Descriptor descriptor) {
    Rtl rtl = Elaboration.of("", pipeline);
    rtl.writeTo(folder);
    UnitBench bench = UnitBench.open(folder, rtl.top());
    bench.poke("aresetn", 0);
    write(bench, true, 0, 0);
    descriptor.contents().forEach((word, value) -> write(bench, false, word, value));
    bench.poke("descriptor_valid", 0);
    bench.reset();
    return bench;
  }

  static BigInteger pack(int[] words, int bits) {
    BigInteger all = BigInteger.ZERO;
    for (int n = 0; n < words.length; n++) {
      all = all.or(BigInteger.valueOf(words[n]).shiftLeft(bits * n));
    }
    return all;
  }

  /** One word of a vector port. */
  static int word(UnitBench bench, String port, int n, int bits) {
    return bench.peekBig(port).shiftRight(bits * n).intValue() & ((1 << bits) - 1);
  }

  private static void write(UnitBench bench, boolean clear, int word, int value) {
    bench.poke("descriptor_valid", 1);
    bench.poke("descriptor_clear", clear);
    bench.poke("descriptor_word", word);
    bench.poke("descriptor_data", Integer.toUnsignedLong(value));
    bench.tick();
  }
}
