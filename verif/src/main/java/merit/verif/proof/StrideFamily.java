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
 * @param window this many lane bits may overlap or share words: their strides are any, in bytes,
 *     for which the lowest n always stay within 2^n words
 * @param lowestBits for each further lane bit, the power of two of which its stride in words is an
 *     odd multiple, or 0 if it broadcasts
 */
record StrideFamily(int hash, int window, List<Integer> lowestBits) {
  /** Those that fit the buffer's addresses and pass the property matrix. */
  static List<StrideFamily> accepted(BuildConfig build) {
    List<StrideFamily> families = new ArrayList<>();
    for (int hash = 0; hash <= build.maxHash(); hash++) {
      for (int window = 0; window <= build.laneBits(); window++) {
        new StrideFamily(hash, window, List.of()).complete(build, families);
      }
    }
    return families;
  }

  boolean contains(int wordBytes, int... strides) {
    long bytes = 0;
    for (int bit = 0; bit < strides.length; bit++) {
      bytes += Math.abs(strides[bit]);
      if (bit < window
          ? bytes > ((2L << bit) - 1) * wordBytes
          : Integer.lowestOneBit(strides[bit]) != wordBytes * lowestBits.get(bit - window)) {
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
      int lowest = build.bankBytes(0) * lowestBits.get(n);
      int known = lowest == 0 ? SeparationProof.addressBits(build) : Logic.bitsFor(lowest);
      for (int bit = 0; bit < known; bit++) {
        int place = (window + n) * SeparationProof.addressBits(build) + bit;
        bits.put(SeparationProof.STRIDE + "[" + place + "]", lowest == 1 << bit);
      }
    }
    return bits;
  }

  /** Tries every lowest bit for each lane bit that has none yet. */
  private void complete(BuildConfig build, List<StrideFamily> families) {
    if (window + lowestBits.size() < build.laneBits()) {
      for (int bit = 0; bit <= build.laneBits() + Logic.log2(build.readRows(0)); bit++) {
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
