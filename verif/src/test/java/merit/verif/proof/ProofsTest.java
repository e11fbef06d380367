package merit.verif.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import merit.compiler.bank.BankHash;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import org.junit.jupiter.api.Test;

/** The proofs at small sizes, and for each a broken design that it must refute. */
class ProofsTest {
  private static final BuildConfig BUILD =
      BuildConfig.builder().taus(1).lanes(8).axiBits(128).build();

  @Test
  void theAcceptedFamiliesSeparateTheLanesAndTwoRejectedOnesDoNot() {
    List<StrideFamily> families = new ArrayList<>(StrideFamily.accepted(BUILD));
    assertThat(families)
        .contains(
            new StrideFamily(0, 0, List.of(1, 2, 4)), new StrideFamily(1, 0, List.of(2, 4, 8)));
    assertThat(families).contains(new StrideFamily(0, 3, List.of()));
    var conflicts = new StrideFamily(0, 0, List.of(1, 2, 2));
    var blocks = new StrideFamily(0, 0, List.of(2, 1, 4));
    families.addAll(List.of(conflicts, blocks));
    assertThat(Proofs.unseparated(BUILD, families)).containsExactly(conflicts, blocks);
  }

  @Test
  void theButterflyDeliversUnlessTwoStagesShareASetting() {
    Rtl proof = Proofs.butterflyProof(BUILD);
    assertThat(Proofs.delivers(proof, BUILD)).isTrue();
    assertThat(
            Proofs.delivers(
                misread(proof, "Butterfly8x16", "swapWords\\[16", "swapWords[8"), BUILD))
        .isFalse();
  }

  @Test
  void whateverTheCompilerAcceptsIsInAProvedFamily() {
    BuildConfig build = BuildConfig.defaults();
    List<StrideFamily> families = StrideFamily.accepted(build);
    SplittableRandom random = new SplittableRandom(1);
    int accepted = 0;
    for (int n = 0; n < 200_000; n++) {
      int hash = random.nextInt(build.maxHash() + 1);
      int[] c = new int[build.laneBits()];
      Arrays.setAll(c, bit -> random.nextInt(-3, 4) << random.nextInt(bit + hash + 2));
      if (new BankHash(c.length, hash).routes(2, c)) {
        accepted++;
        assertThat(families.stream().anyMatch(f -> f.hash() == hash && f.contains(2, c)))
            .as("hash %d, strides %s", hash, Arrays.toString(c))
            .isTrue();
      }
    }
    assertThat(accepted).isGreaterThan(1000);
  }

  @Test
  void theAllocatorIsSafeUnlessItFreesATileEarly() {
    Rtl proof = Proofs.allocatorProof(16);
    assertThat(Proofs.allocatorIsSafe(proof)).isTrue();
    assertThat(Proofs.allocatorIsSafe(misread(proof, "TileAllocator4", "free", "consume")))
        .isFalse();
  }

  /** Such a fault only slows a run, so no comparison of results would see it. */
  @Test
  void anAllocatorThatLosesAPlaceIsRefused() {
    Rtl leaky =
        edited(
            Proofs.allocatorProof(16),
            "TileAllocator4",
            body -> body.replace("(granting ^ free)", "(granting | free)"));
    assertThat(Proofs.allocatorIsSafe(leaky)).isFalse();
  }

  @Test
  void payloadsHoldUnlessAReadyIsIgnored() {
    Rtl proof = Proofs.holdProof(BUILD);
    assertThat(Proofs.axiHolds(proof)).isTrue();
    assertThat(Proofs.axiHolds(misread(proof, "AxiWriter", "axi_wready", "1'b1"))).isFalse();
  }

  @Test
  void theWindowHoldsUnlessItsEndOrItsLockIsIgnored() {
    Rtl proof =
        Proofs.windowProof(BUILD.toBuilder().sharedKb(2).set(Feature.ADDRESS_BITS, 40).build());
    assertThat(Proofs.windowHolds(proof)).isTrue();
    assertThat(Proofs.windowHolds(misread(proof, "WriteGate", "settings_lastPage", "28'hfffffff")))
        .isFalse();
    Rtl unlocked = edited(proof, "BusRegisters", body -> body.replace("(! frozen)", "1'b1"));
    assertThat(Proofs.windowHolds(unlocked)).isFalse();
  }

  /** The design with a module that uses something else wherever it should use one of its inputs. */
  private static Rtl misread(Rtl rtl, String module, String input, String instead) {
    return edited(rtl, module, body -> body.replaceAll("(?<![\\w.])" + input + "\\b", instead));
  }

  private static Rtl edited(Rtl rtl, String module, UnaryOperator<String> editBody) {
    Map<String, String> modules = new LinkedHashMap<>(rtl.modules());
    String text = modules.get(module);
    int body = text.indexOf("\n);");
    modules.put(module, text.substring(0, body) + editBody.apply(text.substring(body)));
    assertThat(modules.get(module)).isNotEqualTo(text);
    return new Rtl(modules);
  }
}
