package merit.synth.asic;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.output;

import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.core.Sig;

/** The yardstick for the critical path: a signed 16 x 16 multiplier between registers. */
final class ReferenceMultiplier extends Component {
  private final Sig a = input("a", 16);
  private final Sig b = input("b", 16);
  private final Sig product = output("product", 32);

  private ReferenceMultiplier() {
    super("ReferenceMultiplier", "A bare multiplier between registers.");
  }

  static Rtl rtl() {
    return Elaboration.of("", ReferenceMultiplier::new);
  }

  @Override
  protected void build() {
    product.set(delayed("result", delayed("left", a).timesSigned(delayed("right", b))));
  }
}
