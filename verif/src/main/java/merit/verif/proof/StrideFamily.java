package merit.verif.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.bank.BankHash;
import merit.hdl.core.Logic;
import merit.ref.contract.BuildConfig;

/**
 * A set of lane strides that the compiler's test judges alike.
 *
 * @param window this many lane bits may overlap: their strides are any for which the lowest n
 *     always stay within 2^n words
 * @param lowestBits for each further lane bit, the power of two of which its stride is an odd
 *     multiple, or 0 if it broadcasts
 */
record StrideFamily(int hash, int window, List<Integer> lowestBits) {
  /** Those that fit the buffer's addresses and pass the property matrix. */
  static List<StrideFamily> accepted(BuildConfig build) {
    List<StrideFamily> families = new ArrayList<>();
    for (int hash = 0; hash <= build.maxHash(); hash++) {
      // A window of one lane bit holds nothing that the families with none lack.
      for (int window = 0; window <= build.laneBits(); window += window == 0 ? 2 : 1) {
        new StrideFamily(hash, window, List.of()).complete(build, families);
      }
    }
    return families;
  }

  boolean contains(int... strides) {
    long words = 0;
    for (int bit = 0; bit < strides.length; bit++) {
      words += Math.abs(strides[bit]);
      if (bit < window
          ? words >= 2L << bit
          : Integer.lowestOneBit(strides[bit]) != lowestBits.get(bit - window)) {
        return false;
      }
    }
    return true;
  }

  /** The inputs of {@link SeparationProof} that the family decides. All others stay free. */
  Map<String, Boolean> fixedBits(BuildConfig build) {
    Map<String, Boolean> bits = new LinkedHashMap<>();
    bits.putAll(Prover.bitsOf(ButterflyProof.HASH, Logic.bitsFor(build.maxHash()), hash));
    bits.putAll(Prover.bitsOf(SeparationProof.IN_WINDOW, build.laneBits(), (1 << window) - 1));
    for (int n = 0; n < lowestBits.size(); n++) {
      int lowest = lowestBits.get(n);
      int known = lowest == 0 ? SeparationProof.addressBits(build) : Logic.bitsFor(lowest);
      bits.putAll(Prover.bitsOf(SeparationProof.STRIDE + (window + n), known, lowest));
    }
    return bits;
  }

  /** Tries every lowest bit for each lane bit that has none yet. */
  private void complete(BuildConfig build, List<StrideFamily> families) {
    if (window + lowestBits.size() < build.laneBits()) {
      for (int bit = 0; bit <= SeparationProof.addressBits(build); bit++) {
        List<Integer> longer = new ArrayList<>(lowestBits);
        longer.add((1 << bit) >> 1);
        new StrideFamily(hash, window, longer).complete(build, families);
      }
      return;
    }
    int[] c = new int[build.laneBits()];
    Arrays.setAll(c, bit -> bit < window ? 1 << bit : lowestBits.get(bit - window));
    if (new BankHash(c.length, hash).passesMatrix(c)) {
      families.add(this);
    }
  }
}
