package merit.verif.proof;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;

import java.util.ArrayList;
import java.util.List;
import merit.compiler.bank.BankHash;
import merit.gen.tau.read.BankSelector;
import merit.hdl.blocks.Butterfly;
import merit.hdl.blocks.Planes;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * A {@link BankSelector} and its {@link Butterfly}, around banks that hold {@code word} at the
 * address {@code watched} and anything elsewhere. For any base address and any strides, a lane that
 * asks for that address gets the word and its own place in it, if the lanes are separated as {@link
 * SeparationProof} says.
 */
final class ButterflyProof extends Component {
  static final String HASH = "hash";

  /** The lane that the claim is about. A solver is far quicker with one lane at a time. */
  static final String LANE = "lane";

  private final BuildConfig build;

  ButterflyProof(BuildConfig build) {
    super("ButterflyProof", "Every separated lane gets its word.");
    this.build = build;
  }

  @Override
  protected void build() {
    int laneBits = build.laneBits();
    BankSelector selector = instance("selector", () -> new BankSelector(build, 0), constant(0, 1));
    int addressBits = selector.address.width();
    int byteBits = selector.byteBit.size();
    Sig base = input("base", addressBits);
    Sig hash = input(HASH, selector.hash.width());
    List<Sig> strides = inputs("stride", laneBits, addressBits, "In bytes.");
    selector.advance.set(1);
    selector.valid.set(1);
    selector.address.set(base);
    selector.hash.set(hash);
    connect(selector.laneStride, strides);

    Sig watched = input("watched", addressBits - byteBits);
    Sig word = input("word", 16);
    Sig bank = bankOf("watchedBank", watched, hash, build);
    Butterfly butterfly = instance("butterfly", () -> new Butterfly(build.lanes(), 16));
    connect(butterfly.swap, selector.swap);
    for (int b = 0; b < build.lanes(); b++) {
      Sig reads = selector.wanted.bit(b).and(selector.row.get(b).is(watched.from(laneBits)));
      butterfly.in.get(b).set(mux(reads.and(bank.is(b)), word, input("otherWord" + b, 16)));
    }

    List<Sig> bytes = named("address", each(build.lanes(), n -> address(n, base, strides)));
    List<Sig> addresses = bytes.stream().map(address -> address.from(byteBits)).toList();
    List<Sig> asks = each(build.lanes(), n -> named("asks" + n, addresses.get(n).is(watched)));
    List<Sig> banks = each(build.lanes(), n -> bankOf("bank" + n, addresses.get(n), hash, build));
    List<Sig> wronged = new ArrayList<>();
    for (int lane = 0; lane < build.lanes(); lane++) {
      List<Sig> clashes = new ArrayList<>();
      for (int other = 0; other < build.lanes(); other++) {
        int bits = bitsFor(lane ^ other);
        clashes.add(banks.get(other).resize(bits).is(bank.resize(bits)).andNot(asks.get(other)));
      }
      Sig isWrong =
          butterfly
              .out
              .get(lane)
              .is(word)
              .and(Planes.at(selector.byteBit, lane).is(bytes.get(lane).resize(byteBits)))
              .not();
      wronged.add(named("wronged" + lane, asks.get(lane).and(isWrong).andNot(anyOf(clashes))));
    }
    output(Proof.HOLDS, 1).set(select("wronged", input(LANE, laneBits), wronged).not());
  }

  /** By the compiler's hash, which is linear: each address bit flips some bank bits. */
  static Sig bankOf(String name, Sig address, Sig hash, BuildConfig build) {
    List<Sig> banks = new ArrayList<>();
    for (int k = 0; k <= build.maxHash(); k++) {
      BankHash function = new BankHash(build.laneBits(), k);
      Sig bank = constant(0, build.laneBits());
      for (int bit = 0; bit < address.width(); bit++) {
        int flips = function.bank(1 << bit);
        bank = flips == 0 ? bank : bank.xor(constant(flips, bank.width()).onlyIf(address.bit(bit)));
      }
      banks.add(bank);
    }
    return select(name, hash, banks);
  }

  /** In the selector's order: to show that sums can be regrouped would take a solver an hour. */
  private Sig address(int lane, Sig base, List<Sig> strides) {
    List<Sig> terms = new ArrayList<>(List.of(base));
    for (int bit = 0; bit < strides.size(); bit++) {
      if ((lane >> bit & 1) == 1) {
        terms.add(strides.get(bit));
      }
    }
    if (BankSelector.sumsLastStridesFirst(build) && lane >> (strides.size() - 2) == 3) {
      Sig last = terms.remove(terms.size() - 1);
      terms.add(terms.remove(terms.size() - 1).plus(last));
    }
    return terms.stream().reduce(Sig::plus).orElseThrow();
  }
}
