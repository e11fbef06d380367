package merit.gen.tau.read;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.gated;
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
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.blocks.ButterflyRouter;
import merit.hdl.blocks.Planes;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * From a warp's address A0 to what the banks and the read butterfly need, in two stages. Lane n
 * reads A0 plus c[i] for each bit i of n; the hash gives its bank, and the router its path.
 */
public final class BankSelector extends Component {
  /** The lane bits whose strides the second stage adds. */
  private static final int LATE_BITS = 2;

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
    int laneBits = build.laneBits();
    Sig spread = reg("spread_valid", 1, 0);
    Sig routed = reg("routed_wanted", build.lanes(), 0);

    Sig routing = named("routing", advance.and(spread));

    when(advance, () -> spread.set(valid));
    List<Sig> early = addLaneBits(address.split(1), laneStride.subList(0, laneBits - LATE_BITS));
    List<Sig> addresses =
        addLaneBits(
            each(early.size(), b -> gated(held("spread_addressBit" + b, advance, early.get(b)))),
            each(
                LATE_BITS,
                i ->
                    gated(
                        held(
                            "spread_laneStride" + i,
                            advance,
                            laneStride.get(laneBits - LATE_BITS + i)))));
    Sig spreadHash = held("spread_hash", advance, hash);

    ButterflyRouter router =
        instance("router", () -> new ButterflyRouter(build.lanes(), row.get(0).width()));
    connect(router.laneRow, addresses.subList(laneBits, addresses.size()));
    connect(
        router.laneBank,
        each(
            laneBits,
            b ->
                select(
                    "bankBit" + b,
                    spreadHash,
                    each(build.maxHash() + 1, k -> bankBit(addresses, b, k)))));
    check("every_lane_reaches_its_bank", spread.and(router.blocked).not());

    when(advance, () -> routed.set(router.bankWanted.onlyIf(spread)));
    wanted.set(routed);
    List<Sig> rows =
        each(
            router.bankRow.size(),
            b -> gated(held("routed_rowBit" + b, routing, router.bankRow.get(b))));
    connect(row, each(row.size(), bank -> Planes.at(rows, bank)));
    connect(
        swap, each(swap.size(), i -> gated(held("routed_swap" + i, routing, router.swap.get(i)))));
  }

  /** Each stride doubles the lanes that have an address. */
  private static List<Sig> addLaneBits(List<Sig> planes, List<Sig> strides) {
    List<Sig> addresses = planes;
    for (Sig stride : strides) {
      addresses = Planes.extend("lanes" + 2 * addresses.get(0).width(), addresses, stride);
    }
    return addresses;
  }

  /** The hash XORs the lowest k row bits into the bank bits, and rotates them right by k. */
  private Sig bankBit(List<Sig> addresses, int bit, int k) {
    int source = (bit + k) % build.laneBits();
    Sig plane = addresses.get(source);
    return source < k ? plane.xor(addresses.get(build.laneBits() + source)) : plane;
  }
}
