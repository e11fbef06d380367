package merit.gen.mmu;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.blocks.ButterflyRouter;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * From a warp's address A0 to what the banks and the read butterfly need, in two stages. Lane n
 * reads A0 plus c[i] for each bit i of n; the hash gives its bank, and the router its path.
 */
public final class BankSelector extends Component {
  /** The lane bits that share one table of offsets. */
  private static final int LOW_BITS = 3;

  public final Sig advance = input("advance", 1);
  public final Sig valid = input("valid", 1);
  public final Sig address;
  public final List<Sig> laneStride;
  public final Sig hash;
  public final Sig wanted;
  public final List<Sig> row;
  public final List<Sig> swap;

  private final BuildConfig build;

  public BankSelector(BuildConfig build, int rows) {
    super("BankSelector" + rows, "Finds each lane's bank and row, and sets the read butterfly.");
    this.build = build;
    int addressBits = log2(rows) + build.laneBits();
    address = input("address", addressBits);
    laneStride = inputs("laneStride", build.laneBits(), addressBits);
    hash = input("hash", bitsFor(build.maxHash()));
    wanted = output("wanted", build.lanes());
    row = outputs("row", build.lanes(), log2(rows));
    swap = outputs("swap", build.laneBits(), build.lanes());
  }

  @Override
  protected void build() {
    int lowBits = Math.min(LOW_BITS, build.laneBits() - 1);
    Sig spread = reg("spread_valid", 1, 0);
    Sig routed = reg("routed_wanted", build.lanes(), 0);
    Sig taking = named("taking", advance.and(valid));
    Sig routing = named("routing", advance.and(spread));

    when(advance, () -> spread.set(valid));
    Sig spreadHash = held("spread_hash", taking, hash);
    List<Sig> offsets = sums("offset", List.of(), laneStride.subList(0, lowBits), taking);
    List<Sig> bases =
        sums("base", List.of(address), laneStride.subList(lowBits, build.laneBits()), taking);

    ButterflyRouter router =
        instance("router", () -> new ButterflyRouter(build.lanes(), row.get(0).width()));
    for (int lane = 0; lane < build.lanes(); lane++) {
      Sig base = bases.get(lane >> lowBits);
      int low = lane % (1 << lowBits);
      Sig word = named("address" + lane, low == 0 ? base : base.plus(offsets.get(low - 1)));
      router.laneRow.get(lane).set(word.from(build.laneBits()));
      router
          .laneBank
          .get(lane)
          .set(select("bank" + lane, spreadHash, each(build.maxHash() + 1, k -> bank(word, k))));
    }
    check("every_lane_reaches_its_bank", spread.and(router.blocked).not());

    when(advance, () -> routed.set(router.bankWanted.onlyIf(spread)));
    wanted.set(routed);
    connect(row, each(row.size(), b -> held("routed_row" + b, routing, router.bankRow.get(b))));
    connect(swap, each(swap.size(), i -> held("routed_swap" + i, routing, router.swap.get(i))));
  }

  /**
   * Registers {@code start} plus each subset of the strides. With no start, all but the empty one.
   */
  private static List<Sig> sums(String name, List<Sig> start, List<Sig> strides, Sig enable) {
    List<Sig> sums = new ArrayList<>(start);
    for (Sig stride : strides) {
      List<Sig> without = List.copyOf(sums);
      if (start.isEmpty()) {
        sums.add(stride);
      }
      without.forEach(sum -> sums.add(named(name + sums.size(), sum.plus(stride))));
    }
    return each(sums.size(), n -> held("spread_" + name + n, enable, sums.get(n)));
  }

  /** XORs the lowest k row bits into the bank bits, and rotates them right by k. */
  private Sig bank(Sig word, int k) {
    int bits = build.laneBits();
    if (k == 0) {
      return word.resize(bits);
    }
    Sig flipped = word.resize(k).xor(word.bits(bits, k));
    return k == bits ? flipped : concat(flipped, word.bits(k, bits - k));
  }
}
