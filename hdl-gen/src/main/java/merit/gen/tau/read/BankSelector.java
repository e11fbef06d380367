package merit.gen.tau.read;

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

import java.util.ArrayList;
import java.util.List;
import merit.hdl.blocks.ButterflyRouter;
import merit.hdl.blocks.Planes;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * From a warp's byte address A0 to what the banks and the read butterfly need, in two stages. Lane
 * n reads A0 plus c[i] for each bit i of n; the hash gives its bank, and the router its path.
 */
public final class BankSelector extends Component {
  /** The lane bits whose strides the second stage adds. */
  private static final int LATE_BITS = 2;

  /** From so many lanes on, the router leaves the second stage time for only one adder in a row. */
  private static final int MANY_LANES = 32;

  public final Sig advance = input("advance", 1, "Both stages move on.");
  public final Sig valid = input("valid", 1, "There is a new request.");
  public final Sig address;
  public final List<Sig> laneStride;
  public final Sig hash;
  public final Sig wanted;
  public final List<Sig> row;
  public final List<Sig> swap;
  public final List<Sig> byteBit;

  private final BuildConfig build;

  public BankSelector(BuildConfig build, int pipeline) {
    super(
        "BankSelector" + pipeline, "Finds each lane's bank and row, and sets the read butterfly.");
    this.build = build;
    int addressBits = build.bufferBits(pipeline);
    address = input("address", addressBits, "Lane 0's byte in the buffer.");
    laneStride =
        inputs("laneStride", build.laneBits(), addressBits, "The bytes that each lane bit adds.");
    hash = input("hash", bitsFor(build.maxHash()), "The bits of the bank hash.");
    wanted = output("wanted", build.lanes(), "Two stages later: the banks to read.");
    row = outputs("row", build.lanes(), log2(build.readRows(pipeline)), "Each bank's row.");
    swap = outputs("swap", build.laneBits(), build.lanes(), "The read butterfly's switches.");
    byteBit =
        outputs(
            "byteBit",
            log2(build.bankBytes(pipeline)),
            build.lanes(),
            "Bit planes of each lane's byte in its word.");
  }

  /** Whether the last two strides meet each other before they meet the address. */
  public static boolean sumsLastStridesFirst(BuildConfig build) {
    return build.lanes() >= MANY_LANES;
  }

  @Override
  protected void build() {
    int laneBits = build.laneBits();
    int earlyBits = laneBits - LATE_BITS;
    Sig spread = reg("spread_valid", 1, 0);
    Sig routed = reg("routed_wanted", build.lanes(), 0);
    Sig routing = named("routing", advance.and(spread));

    when(advance, () -> spread.set(valid));
    List<Sig> early = addLaneBits(address.split(1), laneStride.subList(0, earlyBits));
    List<Sig> bytes =
        addLateBits(
            stage("spread_addressBit", advance, early), laneStride.subList(earlyBits, laneBits));
    List<Sig> words = bytes.subList(byteBit.size(), bytes.size());
    Sig spreadHash = held("spread_hash", advance, hash);

    ButterflyRouter router =
        instance("router", () -> new ButterflyRouter(build.lanes(), row.get(0).width()));
    router.inUse.set(spread);
    connect(router.laneRow, words.subList(laneBits, words.size()));
    connect(
        router.laneBank,
        each(
            laneBits,
            b ->
                select(
                    "bankBit" + b,
                    spreadHash,
                    each(build.maxHash() + 1, k -> bankBit(words, b, k)))));

    when(advance, () -> routed.set(router.bankWanted.onlyIf(spread)));
    wanted.set(routed);
    List<Sig> rows = stage("routed_rowBit", routing, router.bankRow);
    connect(row, each(row.size(), bank -> Planes.at(rows, bank)));
    connect(swap, stage("routed_swap", routing, router.swap));
    connect(byteBit, stage("routed_byteBit", routing, bytes.subList(0, byteBit.size())));
  }

  private static List<Sig> stage(String name, Sig enable, List<Sig> values) {
    return each(values.size(), n -> gated(held(name + n, enable, values.get(n))));
  }

  /** In the second stage. The sum of two strides can be made in the first. */
  private List<Sig> addLateBits(List<Sig> planes, List<Sig> strides) {
    List<Sig> steps = new ArrayList<>(strides);
    if (!sumsLastStridesFirst(build)) {
      return addLaneBits(planes, stage("spread_laneStride", advance, steps));
    }
    steps.add(named("bothStrides", strides.get(0).plus(strides.get(1))));
    return Planes.extend("lanes", planes, stage("spread_laneStride", advance, steps));
  }

  /** Each stride doubles the lanes that have an address. */
  private static List<Sig> addLaneBits(List<Sig> planes, List<Sig> strides) {
    List<Sig> addresses = planes;
    for (Sig stride : strides) {
      addresses = Planes.extend("lanes" + 2 * addresses.get(0).width(), addresses, List.of(stride));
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
