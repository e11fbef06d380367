package merit.verif.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import merit.compiler.KernelCompiler;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Preset;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchTest {
  private static final BuildConfig BUILD = BuildConfig.defaults();

  @Test
  void everyWorkloadOfThePaperHasASmallDescriptor() {
    Workloads.suiting(Preset.PAPER.build()).stream()
        .flatMap(workload -> workload.parts().stream().map(Workload.Part::layer))
        .distinct()
        .forEach(
            layer ->
                assertThat(KernelCompiler.compile(layer.kernel(), BUILD).descriptor().bytes())
                    .as("%s", layer)
                    .isLessThanOrEqualTo(512));
  }

  @Test
  void sumsLayersAndRunsEachOnlyOnce(@TempDir Path saved) throws IOException {
    BenchLayer gemm = new BenchLayer("gemm", "M=8 N=32 K=16");
    BenchLayer blend = new BenchLayer("alpha_blend", "H=4 W=64");
    Workload both =
        new Workload(
            "both",
            OptionalDouble.of(0.5),
            List.of(new Workload.Part(gemm, 2), new Workload.Part(blend, 0.5)));
    Workload one =
        new Workload("one", OptionalDouble.empty(), List.of(new Workload.Part(blend, 1)));
    List<String> log = Collections.synchronizedList(new ArrayList<>());
    Bench bench = new Bench(MemoryModel.ddr3(), saved, log::add);

    Bench.Results first = bench.run(List.of(both, one), List.of(BUILD), 2);
    assertThat(log).filteredOn(line -> line.contains("match")).hasSize(2);
    assertThat(first.rows().get(0).operations()).isEqualTo(2 * 8 * 32 * 16 + 4 * 64 / 2);
    assertThat(first.rows().get(1).bound()).isEqualTo(1.0 / BUILD.alus());
    assertThat(first.rows().get(1).utilization())
        .isEqualTo(256.0 / BUILD.alus() / first.layers().get(1).cycles());

    log.clear();
    try (var files = Files.list(saved.resolve("runs"))) {
      Files.writeString(files.findFirst().orElseThrow(), "{\"layer\": ");
    }
    assertThat(bench.run(List.of(both, one), List.of(BUILD), 1)).isEqualTo(first);
    assertThat(log).hasSize(1);
  }
}
