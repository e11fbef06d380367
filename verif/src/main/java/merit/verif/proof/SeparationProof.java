package merit.verif.proof;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * The arithmetic half of the butterfly's proof. Take two lanes that differ only in their lowest n
 * bits. They are separated if they want one word, or banks that differ in the lowest n bits.
 */
final class SeparationProof extends Component {
  static final String STRIDE = "stride";
  static final String IN_WINDOW = "inWindow";

  private final BuildConfig build;

  SeparationProof(BuildConfig build) {
    super("SeparationProof", "Any two lanes are separated.");
    this.build = build;
  }

  static int addressBits(BuildConfig build) {
    return build.bufferBits(0);
  }

  @Override
  protected void build() {
    int laneBits = build.laneBits();
    Sig hash = input(ButterflyProof.HASH, bitsFor(build.maxHash()));
    List<Sig> strides = inputs(STRIDE, laneBits, addressBits(build), "In bytes.");
    Sig address = input("address", addressBits(build));
    Sig lane = input("lane", laneBits);
    Sig differing = input("differing", laneBits);

    Sig distance = constant(0, address.width());
    for (int bit = 0; bit < laneBits; bit++) {
      Sig step = negatedIf(lane.bit(bit), strides.get(bit)).onlyIf(differing.bit(bit));
      distance = named("distance" + bit, distance.plus(step));
    }
    int byteBits = log2(build.bankBytes(0));
    Sig word = address.from(byteBits);
    Sig otherWord = named("other", address.plus(distance)).from(byteBits);
    Sig bank = ButterflyProof.bankOf("bank", word, hash, build);
    Sig other = ButterflyProof.bankOf("otherBank", otherWord, hash, build);
    Sig lowestBits = pack(each(laneBits, bit -> differing.from(bit).any()));
    Sig separated = word.is(otherWord).or(bank.xor(other).and(lowestBits).any());
    output(Proof.HOLDS, 1).set(separated.or(leavesWindow(strides)));
  }

  private Sig leavesWindow(List<Sig> strides) {
    Sig inWindow = input(IN_WINDOW, strides.size());
    Sig bytes = constant(0, strides.get(0).width() + strides.size());
    List<Sig> leaves = new ArrayList<>();
    for (int bit = 0; bit < strides.size(); bit++) {
      bytes = named("bytes" + bit, bytes.plus(negatedIf(strides.get(bit).msb(), strides.get(bit))));
      leaves.add(inWindow.bit(bit).andNot(bytes.below(((2L << bit) - 1) * build.bankBytes(0) + 1)));
    }
    return anyOf(leaves);
  }

  private static Sig negatedIf(Sig condition, Sig value) {
    return mux(condition, value.not().plus(1), value);
  }
}
