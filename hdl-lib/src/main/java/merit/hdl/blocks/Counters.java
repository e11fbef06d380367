package merit.hdl.blocks;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.mux;

import merit.hdl.core.Sig;

/** Updates for registers that count. */
public final class Counters {
  private Counters() {}

  public static void upDown(Sig count, Sig up, Sig down) {
    when(up.xor(down), () -> count.set(mux(up, count.plus(1), count.minus(1))));
  }

  /** A register that adds {@code amount} in each cycle with {@code enable}, until it is cleared. */
  public static Sig total(String name, int width, Sig clear, Sig enable, Sig amount) {
    Sig total = gated(reg(name, width));
    when(clear, () -> total.set(0), () -> when(enable, () -> total.set(total.plus(amount))));
    return total;
  }

  public static Sig events(String name, int width, Sig clear, Sig event) {
    return total(name, width, clear, event, constant(1, 1));
  }
}
