package merit.verif.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Dataflow;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlan;
import merit.compiler.network.plan.NetworkPlanner;
import merit.compiler.network.rewrite.Simplifier;
import merit.ref.contract.BuildConfig;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.Location;
import merit.ref.lang.KernelParser;
import org.junit.jupiter.api.Test;

class ProvenanceTest {
  private static final BuildConfig BUILD = Benches.ODD;

  @Test
  void aPlanThatReadsTooEarlyOrTooLateIsFound() {
    NetworkPlan plan =
        soundPlan(
            """
            input I[50] pad 0; temp A[50] pad 0, B[50] pad 0; output O[50]
            parallel i < 50 { A[i] = I[i] + I[i - 1] }
            parallel i < 50 { B[i] = A[i] + A[i - 1] }
            parallel i < 50 { O[i] = B[i - 1] + B[i] + A[i + 1] }
            """);
    Location a = plan.image().list().runs().get(0).location("A");
    assertThatThrownBy(() -> Provenance.check(plan, moved(plan.image(), 0, "A", a.plus(2))))
        .hasMessageContaining("nest2_B reads A before it is whole");
    assertThatThrownBy(() -> Provenance.check(plan, moved(plan.image(), 2, "O", a.plus(98))))
        .hasMessageContaining("nest3_O reads")
        .hasMessageContaining("where its space is O's");
  }

  @Test
  void onePartOfATensorMayBeReadBeforeAnotherIsStored() {
    NetworkPlan plan =
        soundPlan(
            """
            input I[50] pad 0; temp A[50], B[100] pad 0; output P[49], O[100]
            parallel i < 50 { A[i] = I[i] + I[i - 1] }
            parallel i < 49 { P[i] = A[i] + A[i + 1] }
            parallel i < 50 { B[i] = A[i] }
            parallel i < 50 { B[i + 50] = I[i] - I[i + 1] }
            parallel i < 100 { O[i] = B[i - 1] + B[i] }
            """);
    assertThat(plan.image().list().runs())
        .extracting(Run::name)
        .containsExactly("nest1_A", "nest2_P", "nest4_B", "nest5_O");
  }

  @Test
  void rowsThatAnEarlierStripLeftDoNotCount() {
    NetworkPlan plan =
        soundPlan(
            """
            input I[200, 64] pad 0; temp A[200, 64] pad 0; output O[200, 64]
            parallel y < 200, x < 64 { A[y, x] = I[y, x] + I[y, x - 1] }
            parallel y < 200, x < 64 { O[y, x] = A[y, x] + A[y, x + 1] }
            """);
    List<Run> runs = plan.image().list().runs();
    Location first = runs.get(0).location("A");
    assertThat(first.isShared()).isTrue();
    NetworkImage stale = moved(plan.image(), 3, "A", first);
    NetworkImage storedElsewhere = moved(stale, 2, "A", runs.get(3).location("O"));
    assertThatThrownBy(() -> Provenance.check(plan, storedElsewhere))
        .hasMessageContaining("reads A before it is whole");
  }

  private static NetworkPlan soundPlan(String text) {
    Dataflow written = Dataflow.of(KernelParser.pipeline("k", text, Map.of()));
    NetworkPlan plan =
        new NetworkPlanner(BUILD, PlannedNests.SLOW)
            .plan(Simplifier.simplify(written, BUILD), NetworkPlanner.Progress.SILENT);
    Provenance.check(plan, plan.image());
    return plan;
  }

  private static NetworkImage moved(NetworkImage image, int kernel, String tensor, Location to) {
    List<ListCommand> commands = new ArrayList<>(image.list().commands());
    Run run = image.list().runs().get(kernel);
    Map<String, Location> tensors = new HashMap<>(run.tensors());
    tensors.put(tensor, to);
    commands.set(
        commands.indexOf(run), new Run(run.name(), run.kernel(), run.descriptor(), tensors));
    return new NetworkImage(image.layout(), new CommandList(BUILD, commands));
  }
}
