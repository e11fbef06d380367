package merit.verif.regression;

import static merit.verif.check.Benches.ODD;
import static merit.verif.check.Benches.SMALL;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.xml.parsers.DocumentBuilderFactory;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;
import merit.ref.lang.KernelPrinter;
import merit.sim.model.VerilatorOptions.Effort;
import merit.verif.check.Benches;
import merit.verif.check.SavedFailure;
import merit.verif.check.Trial;
import merit.verif.check.TrialRunner;
import merit.verif.mutation.Mutant;
import merit.verif.mutation.MutatedDesign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class RegressionTest {
  @TempDir Path folder;

  @Test
  void aSeededSlicePasses() {
    Results results = run(new Campaign(1, 120, List.of(SMALL, ODD)), TrialRunner::new);
    assertThat(results.failures()).isEmpty();
    assertThat(results.cases()).hasSize(120).allMatch(one -> one.cycles() > 0);
    assertThat(results.coverage())
        .containsEntry("build: 3 TAU(s)", 60L)
        .containsEntry("build: 32 lanes", 0L);
    assertThat(results.coverage().get("access: pads with the edge")).isBetween(1L, 119L);
  }

  @Test
  void thirtyBuildsDifferAndReachEveryChoice() {
    List<BuildConfig> builds = BuildDrawer.draw(7, 30);
    assertThat(builds).doesNotHaveDuplicates().startsWith(BuildDrawer.draw(7, 1).get(0));
    assertThat(builds).extracting(BuildConfig::lanes).contains(4, 8, 16, 32);
    assertThat(builds).extracting(BuildConfig::axiBits).contains(64, 128, 256, 512);
    assertThat(builds).extracting(BuildConfig::sram).contains(Sram.values());
    assertThat(builds).anyMatch(b -> b.taus() >= 8).anyMatch(b -> b.accBits() % 16 != 0);
    assertThat(BuildDrawer.draw(8, 30)).isNotEqualTo(builds);
  }

  @Test
  void aFaultInTheRtlIsCaughtShrunkAndRepeated() throws Exception {
    Rtl rtl = Generator.generateWatched(SMALL);
    Mutant fault =
        MutatedDesign.draw(rtl, Integer.MAX_VALUE, 1).stream()
            .filter(
                m -> m.module().equals("MeritWriteGate") && m.head().contains("assign axi_wdata "))
            .map(
                m ->
                    new Mutant(
                        m.module(),
                        m.line(),
                        m.head(),
                        m.expression(),
                        "~" + m.expression(),
                        m.tail()))
            .findFirst()
            .orElseThrow();
    try (var design = new MutatedDesign(rtl, List.of(fault), Effort.NONE)) {
      Supplier<TrialRunner> faulty = () -> new TrialRunner(build -> design.with(fault));
      Results results = run(new Campaign(3, 1, List.of(SMALL)), faulty);
      Results.Case failure = results.failures().get(0);
      Path saved = folder.resolve("failure-3-0");
      assertThat(failure.failure()).isEqualTo("mismatch");
      assertThat(failure.repeat()).isEqualTo("merit regress --replay " + saved);

      Trial shrunk = SavedFailure.read(saved);
      assertThat(shrunk.kernel().operations()).isLessThan(5);
      assertThat(KernelPrinter.print(shrunk.kernel())).hasSizeLessThan(160);
      try (var again = faulty.get();
          var sound = new TrialRunner(build -> design.sound())) {
        assertThat(Benches.failureOf(again.run(shrunk)))
            .isEqualTo("mismatch: " + failure.message());
        assertThat(Benches.failureOf(sound.run(shrunk))).isEmpty();
      }
    }
  }

  @Test
  void aBuildThatFailsFailsItsKernelsAndKeepsTheXmlLegal() throws Exception {
    Supplier<TrialRunner> broken =
        () ->
            new TrialRunner(
                build -> {
                  throw new ToolException("\u001b[31m<a> & \"é\"");
                });
    run(new Campaign(1, 3, List.of(SMALL)), broken).write(folder, "results");
    Element suites =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("results.xml").toFile())
            .getDocumentElement();
    assertThat(suites.getAttribute("failures")).isEqualTo("3");
    assertThat(((Element) suites.getElementsByTagName("failure").item(2)).getAttribute("message"))
        .isEqualTo("?[31m<a> & \"é\"");
  }

  private Results run(Campaign campaign, Supplier<TrialRunner> runners) {
    return Regression.run(campaign, Shard.WHOLE, 2, folder, runners, line -> {});
  }
}
