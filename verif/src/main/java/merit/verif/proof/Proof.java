package merit.verif.proof;

import static merit.hdl.core.Hdl.atEnd;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.inReset;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.blocks.Axi4;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * A module around a part of the design, with free inputs, whose claims are proved by induction. So
 * besides its goals it claims whatever must be known about the state to carry them one cycle on.
 */
abstract class Proof extends Component {
  /** The output that is high while all claims hold. */
  static final String HOLDS = "holds";

  /** Starts the name of an input that the prover ties to a signal inside the design. */
  static final String PROBE = "probe_";

  private final List<Sig> violations = new ArrayList<>();

  Proof(String name, String summary) {
    super(name, summary);
    Sig holds = output(HOLDS, 1);
    Sig running = inReset().not();
    atEnd(() -> holds.set(running.and(anyOf(violations)).not()));
  }

  final void claim(String name, Sig premise, Sig conclusion) {
    violations.add(named("not_" + name, premise.andNot(conclusion)));
  }

  final void claim(String name, Sig fact) {
    violations.add(named("not_" + name, fact.not()));
  }

  final void holds(String channel, Axi4.Address address) {
    holds(channel, address.valid, address.ready, address.payload());
  }

  /** Claims that a transfer stays valid and unchanged until it is taken. */
  final void holds(String channel, Sig valid, Sig ready, List<Sig> payload) {
    Sig stalled = delayedStrobe(channel + "_stalled", valid.andNot(ready));
    Sig now = named(channel + "_payload", pack(payload));
    claim(channel + "_holds", stalled, valid.and(now.is(delayed(channel + "_before", now))));
  }

  static void leaveFree(String name, Sig... ports) {
    for (int n = 0; n < ports.length; n++) {
      ports[n].set(input(name + n, ports[n].width()));
    }
  }

  /** A signal by its path, such as {@code mmu.writer.beats.items[3]}. */
  static Sig probe(String path, int width) {
    return input(PROBE + path.replace(".", "_in_").replace("[", "_at_").replace("]", ""), width);
  }

  static String pathOf(String probe) {
    return probe.substring(PROBE.length()).replace("_in_", ".").replaceAll("_at_([0-9]+)", "[$1]");
  }
}
