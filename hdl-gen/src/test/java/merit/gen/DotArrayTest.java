package merit.gen;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import merit.gen.tau.dense.DotArray;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Mapping;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DotArrayTest {
  private static final int[] EXTREMES = {0, 1, 0x7F, 0x80, 0x81, 0xFF};

  @ParameterizedTest
  @CsvSource({"GENERIC, 4", "CELLS, 4", "CELLS, 16", "DSP48, 16"})
  void everyLaneSumsItsTwoRowsExactly(Mapping mapping, int terms, @TempDir Path folder) {
    BuildConfig build =
        BuildConfig.builder()
            .lanes(8)
            .set(Feature.TERMS, terms)
            .set(Feature.MAPPING, mapping.number())
            .build();
    Rtl rtl = Elaboration.of("", () -> new DotArray(build));
    rtl.writeTo(folder);
    Random random = new Random(terms);
    try (UnitBench bench = UnitBench.open(folder, rtl.top())) {
      for (int trial = 0; trial < 600; trial++) {
        int signed = trial % 4;
        int counted = random.nextBoolean() ? terms : random.nextInt(terms + 1);
        boolean transposed = random.nextBoolean();
        int[] first = bytes(random, 4 * terms);
        int[] second = bytes(random, 2 * terms);
        bench.poke("isSigned", signed);
        bench.poke("terms", (1L << counted) - 1);
        bench.poke("transposed", transposed);
        bench.poke("rows0", PipelineBench.pack(first, Byte.SIZE));
        bench.poke("rows1", PipelineBench.pack(second, Byte.SIZE));
        bench.tick(2);
        int bits = DotArray.sumBits(build);
        for (int lane = 0; lane < build.lanes(); lane++) {
          int i = transposed ? lane / 2 : lane % 4;
          int j = transposed ? lane % 2 : lane / 4;
          int sum =
              IntStream.range(0, counted)
                  .map(
                      t ->
                          value(first[i * terms + t], signed & 1)
                              * value(second[j * terms + t], signed >> 1))
                  .sum();
          assertThat(PipelineBench.word(bench, "sums", lane, bits))
              .isEqualTo(sum & ((1 << bits) - 1));
        }
      }
    }
  }

  /** Often a row of one extreme, which gives the largest sums. */
  private static int[] bytes(Random random, int count) {
    int kind = random.nextInt(3);
    int extreme = EXTREMES[random.nextInt(EXTREMES.length)];
    return random
        .ints(count, 0, 256)
        .map(any -> kind == 0 ? any : kind == 1 ? extreme : EXTREMES[any % EXTREMES.length])
        .toArray();
  }

  private static int value(int bits, int signed) {
    return signed == 1 ? (byte) bits : bits;
  }
}
