package merit.hdl.blocks;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * Sets a {@link Butterfly} by sending each lane's request backwards through it, from the lanes to
 * the banks. Requests for one word merge on the way. Numbers are {@link Planes}, and there is no
 * register.
 */
public final class ButterflyRouter extends Component {
  public final List<Sig> laneBank;
  public final List<Sig> laneRow;
  public final List<Sig> swap;
  public final Sig bankWanted;
  public final List<Sig> bankRow;

  /** Only an assertion reads it, so it takes no logic. */
  public final Sig inUse;

  public ButterflyRouter(int lanes, int rowBits) {
    super(
        "ButterflyRouter" + lanes + "x" + rowBits,
        "Routes addresses to banks and sets the butterfly. Bit n of each signal is position n.");
    laneBank = inputs("laneBankBit", log2(lanes), lanes, "Bit planes of each lane's bank.");
    laneRow = inputs("laneRowBit", rowBits, lanes, "Bit planes of each lane's row.");
    swap = outputs("swap", log2(lanes), lanes, "The butterfly's switches.");
    bankWanted = output("bankWanted", lanes, "The banks that some lane asks for.");
    bankRow = outputs("bankRowBit", rowBits, lanes, "Bit planes of each bank's row.");
    inUse = input("inUse", 1, "The addresses are a real request, which must route.");
  }

  @Override
  protected void build() {
    int lanes = bankWanted.width();
    Sig valid = constant(-1, lanes);
    // What a request still carries: the bank bits that are not yet routed, then the row.
    List<Sig> path = new ArrayList<>(laneBank);
    path.addAll(laneRow);
    List<Sig> swaps = new ArrayList<>();
    List<Sig> clashes = new ArrayList<>();
    for (int i = 0; i < swap.size(); i++) {
      int bit = i;
      String stage = "stage" + bit;
      swaps.add(named(stage + "_swap", path.get(0).xor(Planes.positionBit(bit, lanes))));
      Sig stays = named(stage + "_stays", valid.andNot(swaps.get(bit)));
      Sig leaves = named(stage + "_leaves", valid.and(swaps.get(bit)));
      Sig arrives = named(stage + "_arrives", Planes.exchange(leaves, bit));
      List<Sig> own = path.subList(1, path.size());
      List<Sig> other =
          each(own.size(), b -> named(stage + "_other" + b, Planes.exchange(own.get(b), bit)));

      valid = named(stage + "_valid", stays.or(arrives));
      path =
          each(
              own.size(),
              b ->
                  named(stage + "_path" + b, own.get(b).and(stays).or(other.get(b).andNot(stays))));
      clashes.add(
          stays.and(arrives).and(anyOf(each(own.size(), b -> own.get(b).xor(other.get(b))))));
    }
    connect(swap, swaps);
    bankWanted.set(valid);
    connect(bankRow, path);
    check(
        "every_lane_reaches_its_bank",
        inUse.and(anyOf(clashes).any()).not(),
        "requests for two different words met in one node");
  }
}
