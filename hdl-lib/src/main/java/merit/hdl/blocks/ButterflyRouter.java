package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * Sets a {@link Butterfly} by sending each lane's request backwards through it, from the lanes to
 * the banks. Requests for one word merge on the way. There is no register.
 */
public final class ButterflyRouter extends Component {
  public final List<Sig> laneBank;
  public final List<Sig> laneRow;
  public final List<Sig> swap;
  public final Sig bankWanted;
  public final List<Sig> bankRow;

  /** Two requests for different words met in one node: a bank conflict or a blocked path. */
  public final Sig blocked;

  /** {@code path} is the row, above the bank bits that are still to be routed. */
  private record Request(Sig valid, Sig path) {}

  public ButterflyRouter(int lanes, int rowBits) {
    super(
        "ButterflyRouter" + lanes + "x" + rowBits,
        "Routes lane addresses to banks, and sets the butterfly that brings the words back.");
    laneBank = inputs("laneBank", lanes, log2(lanes));
    laneRow = inputs("laneRow", lanes, rowBits);
    swap = outputs("swap", log2(lanes), lanes);
    bankWanted = output("bankWanted", lanes);
    bankRow = outputs("bankRow", lanes, rowBits);
    blocked = output("blocked", 1);
  }

  @Override
  protected void build() {
    List<Request> requests =
        each(
            laneBank.size(),
            n ->
                new Request(
                    constant(1, 1), named("lane" + n, concat(laneRow.get(n), laneBank.get(n)))));
    List<Sig> clashes = new ArrayList<>();
    for (int bit = 0; bit < swap.size(); bit++) {
      requests = stage(bit, requests, clashes);
    }
    bankWanted.set(pack(requests.stream().map(Request::valid).toList()));
    connect(bankRow, requests.stream().map(Request::path).toList());
    blocked.set(anyOf(clashes));
  }

  private List<Request> stage(int bit, List<Request> requests, List<Sig> clashes) {
    swap.get(bit).set(pack(each(requests.size(), p -> wants(requests.get(p), bit, ~p))));
    List<Request> next = new ArrayList<>();
    for (int p = 0; p < requests.size(); p++) {
      String node = "stage" + bit + "_" + p;
      Request own = requests.get(p);
      Request other = requests.get(p ^ (1 << bit));
      Sig stays = named(node + "_stays", own.valid().and(wants(own, bit, p)));
      Sig arrives = named(node + "_arrives", other.valid().and(wants(other, bit, p)));
      next.add(
          new Request(
              named(node + "_valid", stays.or(arrives)),
              named(node + "_path", mux(stays, own.path().from(1), other.path().from(1)))));
      clashes.add(stays.and(arrives).andNot(own.path().is(other.path())));
    }
    return next;
  }

  /** Whether the request's bank agrees with the position in this bit. */
  private static Sig wants(Request request, int bit, int position) {
    Sig bankBit = request.path().bit(0);
    return (position >> bit & 1) == 1 ? bankBit : bankBit.not();
  }
}
