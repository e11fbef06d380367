package merit.verif.proof;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Logic;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/** Runs every proof. Arguments: the lane counts for the butterfly's. */
public final class Proofs {
  /** They decide which lines are asked for, and have no part in offering them to the bus. */
  private static final List<String> FETCH_PATH =
      List.of("Sram*", "Narrower", "LinePacker", "RunWalker", "Padder", "Collector", "Run*Fifo*");

  private Proofs() {}

  public static void main(String[] args) {
    boolean all = true;
    for (int bits = 64; bits <= 512; bits *= 2) {
      Rtl proof = holdProof(BuildConfig.builder().axiBits(bits).build());
      all &=
          report("payloads hold under a stall, with a bus of " + bits + " bits", axiHolds(proof));
    }
    for (int bits = 64; bits <= 512; bits *= 2) {
      for (int addressBits : List.of(32, 40, 64)) {
        BuildConfig.Builder build = BuildConfig.builder().axiBits(bits);
        build.set(Feature.ADDRESS_BITS, addressBits).set(Feature.QOS, addressBits / 64);
        Rtl proof = windowProof(build.sharedKb(bits == 128 ? 0 : 3).build());
        String port = "%d data and %d address bits".formatted(bits, addressBits);
        all &= report("bursts stay in the window, with " + port, windowHolds(proof));
      }
    }
    for (int rows = 16; rows <= 1024; rows *= 2) {
      all &=
          report(
              "the allocator of " + rows + " rows is safe", allocatorIsSafe(allocatorProof(rows)));
    }
    for (String lanes : args) {
      for (BuildConfig build : bankWidths(Integer.parseInt(lanes))) {
        String banks = "%s lanes on banks of %d bytes".formatted(lanes, build.bankBytes(0));
        List<StrideFamily> families = StrideFamily.accepted(build);
        List<StrideFamily> wrong = unseparated(build, families);
        String name = "all %d stride families separate %s".formatted(families.size(), banks);
        all &= report(wrong.isEmpty() ? name : name + "; not " + wrong, wrong.isEmpty());
        all &=
            report(banks + " get their words if separated", delivers(butterflyProof(build), build));
      }
    }
    System.exit(all ? 0 : 1);
  }

  /** A build for each width that banks can have. */
  private static Collection<BuildConfig> bankWidths(int lanes) {
    Map<Integer, BuildConfig> builds = new TreeMap<>();
    for (int terms : Feature.TERMS.choices()) {
      BuildConfig build = BuildConfig.builder().lanes(lanes).set(Feature.TERMS, terms).build();
      builds.putIfAbsent(build.bankBytes(0), build);
    }
    return builds.values();
  }

  static Rtl holdProof(BuildConfig build) {
    return Elaboration.of("", () -> new HoldProof(build));
  }

  static Rtl windowProof(BuildConfig build) {
    return Elaboration.of("", () -> new WindowProof(build));
  }

  static boolean windowHolds(Rtl proof) {
    try (Prover prover = new Prover(proof)) {
      return prover.isInductive(List.of("ReadRouter", "ReadArbiter"));
    }
  }

  static Rtl allocatorProof(int rows) {
    return Elaboration.of("", () -> new AllocatorProof(rows));
  }

  static Rtl butterflyProof(BuildConfig build) {
    return Elaboration.of("", () -> new ButterflyProof(build));
  }

  static boolean axiHolds(Rtl proof) {
    try (Prover prover = new Prover(proof)) {
      return prover.isInductive(FETCH_PATH);
    }
  }

  static boolean allocatorIsSafe(Rtl proof) {
    try (Prover prover = new Prover(proof)) {
      return prover.isInductive(List.of());
    }
  }

  static boolean delivers(Rtl proof, BuildConfig build) {
    List<Map<String, Boolean>> cases = new ArrayList<>();
    for (int hash = 0; hash <= build.maxHash(); hash++) {
      for (int lane = 0; lane < build.lanes(); lane++) {
        Map<String, Boolean> fixed =
            Prover.bitsOf(ButterflyProof.HASH, Logic.bitsFor(build.maxHash()), hash);
        fixed.putAll(Prover.bitsOf(ButterflyProof.LANE, build.laneBits(), lane));
        cases.add(fixed);
      }
    }
    try (Prover prover = new Prover(proof)) {
      return prover.refuted(cases, fixed -> fixed).isEmpty();
    }
  }

  /** The families in which some address and strides leave two lanes in each other's way. */
  static List<StrideFamily> unseparated(BuildConfig build, List<StrideFamily> families) {
    Rtl proof = Elaboration.of("", () -> new SeparationProof(build));
    try (Prover prover = new Prover(proof)) {
      return prover.refuted(families, family -> family.fixedBits(build));
    }
  }

  private static boolean report(String claim, boolean holds) {
    System.out.println((holds ? "proved: " : "NOT PROVED: ") + claim);
    return holds;
  }
}
