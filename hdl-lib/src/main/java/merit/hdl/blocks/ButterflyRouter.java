package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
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

  /** Two requests for different words met in one node: a bank conflict or a blocked path. */
  public final Sig blocked;

  public ButterflyRouter(int lanes, int rowBits) {
    super(
        "ButterflyRouter" + lanes + "x" + rowBits,
        "Routes addresses to banks and sets the butterfly. Bit n of each signal is position n.");
    laneBank = inputs("laneBankBit", log2(lanes), lanes);
    laneRow = inputs("laneRowBit", rowBits, lanes);
    swap = outputs("swap", log2(lanes), lanes);
    bankWanted = output("bankWanted", lanes);
    bankRow = outputs("bankRowBit", rowBits, lanes);
    blocked = output("blocked", 1);
  }

  @Override
  protected void build() {
    int lanes = bankWanted.width();
    Sig valid = constant(-1, lanes);
    // What a request still carries: the bank bits that are not yet routed, then the row.
    List<Sig> path = new ArrayList<>(laneBank);
    path.addAll(laneRow);
    List<Sig> clashes = new ArrayList<>();
    for (int i = 0; i < swap.size(); i++) {
      int bit = i;
      String stage = "stage" + bit;
      swap.get(bit).set(path.get(0).xor(Planes.positionBit(bit, lanes)));
      Sig stays = named(stage + "_stays", valid.andNot(swap.get(bit)));
      Sig leaves = named(stage + "_leaves", valid.and(swap.get(bit)));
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
    bankWanted.set(valid);
    connect(bankRow, path);
    blocked.set(anyOf(clashes).any());
  }
}
