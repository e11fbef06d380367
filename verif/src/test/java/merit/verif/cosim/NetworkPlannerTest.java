package merit.verif.cosim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Launch;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkPlan;
import merit.compiler.network.plan.NetworkPlanner;
import merit.compiler.network.rewrite.Simplifier;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Pipeline;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.verif.check.Benches;
import merit.verif.draw.PipelineDrawer;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.Test;

/**
 * Plans give what the nests as written give. The property planner.files sets how many are drawn.
 */
class NetworkPlannerTest {
  private static final int FILES = Integer.getInteger("planner.files", 12);

  /** So slow that strips pay even for small pictures on four lanes. */
  private static final MemoryTraits SLOW = new MemoryTraits(0.05, 25, 4, 0, 64, Set.of(), true);

  private static final String BLUR =
      """
      input  I[90, 41] uint8 pad edge, W[3] int8
      temp   A[90, 41] pad 5, B[90, 41] uint8 pad edge
      output O[45, 41] uint8
      parallel y < 90, x < 41 { s = y; for k < 3 { s += I[y + k - 1, x] * W[k] }; A[y, x] = s }
      parallel y < 90, x < 41 { B[y, x] = (A[y - 2, x] + A[y + 1, x + 1]) >> 8 }
      parallel y < 45, x < 41 { O[y, x] = abs(B[2*y - 1, x] - B[2*y + 2, x]) }
      """;

  private static BuildConfig build(int sharedKb) {
    return BuildConfig.builder().taus(1).lanes(4).sharedKb(sharedKb).build();
  }

  private static NetworkPlan plan(Pipeline file, BuildConfig build) {
    return new NetworkPlanner(build, SLOW)
        .plan(Simplifier.simplify(Dataflow.of(file), build), NetworkPlanner.Progress.SILENT);
  }

  private static Map<String, Tensor> inputs(Pipeline file) {
    Map<String, Tensor> inputs = new HashMap<>();
    file.inputs().forEach(in -> inputs.put(in.name(), Tensor.random(in.shape(), in.type(), 7)));
    return inputs;
  }

  private static NetworkPlan checked(String text, BuildConfig build) {
    Pipeline file = KernelParser.pipeline("k", text, Map.of());
    Map<String, Tensor> inputs = inputs(file);
    NetworkPlan plan = plan(file, build);
    Map<String, Tensor> expected = GoldenModel.run(file, build.accBits(), inputs).outputs();
    assertThat(Comparison.of(new ListInterpreter(plan).run(file, inputs), expected).first())
        .as("%s%n%s", text, plan.explain())
        .isEmpty();
    return plan;
  }

  /** The tensors of each run that lie in DRAM. */
  private static List<String> inDram(NetworkPlan plan) {
    return plan.image().list().runs().stream()
        .flatMap(run -> run.tensors().keySet().stream().filter(t -> !run.location(t).isShared()))
        .toList();
  }

  @Test
  void drawnFilesKeepTheirResults() {
    int inStrips = 0;
    for (int seed = 0; seed < FILES; seed++) {
      BuildConfig build =
          build(1 + seed % 4).toBuilder()
              .accBits(seed % 5 == 4 ? 16 : 32)
              .axiBits(64 << seed % 3)
              .build();
      NetworkPlan plan = checked(PipelineDrawer.draw(seed), build);
      inStrips += plan.steps().size() > plan.flow().launches().size() ? 1 : 0;
    }
    assertThat(inStrips).isGreaterThan(FILES / 4);
  }

  @Test
  void plansRunOnTheRtl() {
    List<String> texts = new ArrayList<>(List.of(BLUR));
    IntStream.range(0, FILES / 4).forEach(seed -> texts.add(PipelineDrawer.draw(1000 + seed)));
    try (CoSimulation rtl = Benches.open(Benches.ODD, MemoryModel.jitter())) {
      for (String text : texts) {
        Pipeline file = KernelParser.pipeline("k", text, Map.of());
        NetworkPlan plan = plan(file, Benches.ODD);
        NetworkEngine engine = CheckedEngine.of(rtl, plan, step -> {});
        plan.flow().inputs().forEach(port -> engine.write(port, inputs(file).get(port.name())));
        assertThat(engine.run()).as(text).allMatch(figures -> figures.mismatch().isEmpty());
      }
    }
  }

  @Test
  void tempsStayOnChipWholeOrInStripsAndOtherwiseInDram() {
    NetworkPlan whole = checked(BLUR, build(16));
    assertThat(whole.steps()).hasSize(3);
    assertThat(inDram(whole)).doesNotContain("A", "B");
    NetworkPlan strips = checked(BLUR, build(6));
    assertThat(strips.steps()).hasSizeGreaterThan(3);
    assertThat(inDram(strips)).doesNotContain("A", "B");
    assertThat(strips.explain()).contains("A/ B/", "% is saved");
    assertThat(inDram(checked(BLUR, build(0)))).hasSize(7);
  }

  @Test
  void laterWeightsAreCopiedWhileEarlierKernelsRun() {
    String text =
        """
        input  I[32, 64], F[64, 64], G[64, 64]
        temp   T[32, 64]
        output O[64]
        parallel i < 32, j < 64 { s = 0; for k < 64 { s += I[i, k] * F[j, k] }; T[i, j] = s >> 8 }
        parallel j < 64 { s = 0; for k < 64 { s += T[31, k] * G[j, k] }; O[j] = s >> 8 }
        """;
    NetworkPlan plan = checked(text, build(16));
    assertThat(plan.image().list().commands())
        .extracting(command -> command.getClass().getSimpleName())
        .containsExactly("Copy", "Run", "Wait", "Run");
    assertThat(inDram(plan)).containsExactlyInAnyOrder("I", "F", "O");
  }

  @Test
  void weightsThatAreTooLargeAreCopiedInPart() {
    String text =
        """
        input  I[64] pad 1, G[301, 63] int8
        temp   T[64]
        output O[301]
        parallel j < 64 { s = 0; for r < 900, k < 64 { s += I[k + j] * r }; T[j] = s >> 12 }
        parallel j < 301 { s = 0; for k < 63 { s += T[k] * G[j, k] }; O[j] = s >> 8 }
        """;
    NetworkPlan plan = checked(text, build(8));
    assertThat(plan.steps()).extracting(NetworkPlan.Step::launch).containsExactly(0, 1, 1);
    assertThat(inDram(plan)).containsOnlyOnce("G");
  }

  @Test
  void elementwiseNestsBecomeOneKernelThatStillSaturates() {
    String text =
        """
        input  A[6, 10], B[10]
        temp   Sum[6, 10] int8, Twice[60] uint8
        view   Flat[60] of Sum, Rows[30, 2] of Twice
        output O[2, 30]
        parallel y < 6, x < 10 { Sum[y, x] = A[y, x] + B[x] }
        parallel p < 60 { Twice[p] = 2 * Flat[p] + p }
        parallel i < 2, j < 30 { O[i, j] = Rows[j, i] - j }
        """;
    assertThat(checked(text, build(0)).steps()).hasSize(1);
  }

  @Test
  void concatenationAndSlicesMoveNoData() {
    String text =
        """
        input  I[9, 4] pad 0
        temp   A[9, 4] pad 1, Both[9, 8], Part[9, 3] pad edge
        output O[9, 3]
        parallel y < 9, c < 4 { A[y, c] = I[y - 1, c] + I[y, c] }
        parallel y < 9, c < 4 { Both[y, c + 4] = A[y, c] }
        parallel y < 9, c < 4 { Both[y, c] = I[y + 1, c] * 3 }
        parallel y < 9, c < 3 { Part[y, c] = Both[y, c + 2] }
        parallel y < 9, c < 3 { O[y, c] = Part[y + 1, c] - Part[y, c] + A[y - 1, c] }
        """;
    assertThat(checked(text, build(0)).flow().launches())
        .extracting(Launch::name)
        .containsExactly("nest1_A", "nest3_Both", "nest5_O");
  }

  @Test
  void theSameFileGivesTheSameList() {
    Pipeline file = KernelParser.pipeline("k", BLUR, Map.of());
    assertThat(plan(file, build(6)).image().list().bytes())
        .isEqualTo(plan(file, build(6)).image().list().bytes());
  }
}
