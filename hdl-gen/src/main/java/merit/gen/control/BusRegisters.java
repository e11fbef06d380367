package merit.gen.control;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;

import java.util.ArrayList;
import java.util.List;
import merit.gen.bus.BusSettings;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Register;

/** The settings of the master port. LOCK freezes the window and the attributes until a reset. */
final class BusRegisters extends Component {
  private static final int WORD_BITS = Registers.ADDRESS_BITS - 2;

  final Sig write = input("write", 1, "The host writes a word, and no burst is under way.");
  final Sig word = input("word", WORD_BITS, "The word.");
  final Sig data = input("data", Integer.SIZE, "Its value.");
  final Sig writable = output("writable", 1, "It is a setting that is not locked.");
  final Sig lock = input("lock", 1, "The host gives LOCK.");
  final Sig locked = output("locked", 1, "It has done so.");
  final Sig open = input("busy", 1, "A run is under way.");
  final BusSettings settings;

  private final BuildConfig build;
  private final List<Sig> hits = new ArrayList<>();

  BusRegisters(BuildConfig build) {
    super("BusRegisters", "The attributes, the window and the segments of the master port.");
    this.build = build;
    settings = output("settings", new BusSettings(build));
  }

  @Override
  protected void build() {
    Sig frozen = reg("frozen", 1, 0);
    when(lock, () -> frozen.set(1));
    locked.set(frozen);
    settings.open.set(open);

    Sig unlocked = named("unlocked", frozen.not());
    Sig attributes = reg("attributes", settings.attributes.width(), Bus.DEFAULT_ATTRIBUTES);
    load(Register.ATTRIBUTES.address(), unlocked, attributes, 0);
    settings.attributes.set(attributes);
    int first = Register.WINDOW_FIRST_LOW.address();
    int last = Register.WINDOW_LAST_LOW.address();
    settings.firstPage.set(address("firstPage", first, unlocked, Bus.PAGE_BITS, 0));
    settings.lastPage.set(address("lastPage", last, unlocked, Bus.PAGE_BITS, -1));
    if (build.hasSegments()) {
      Sig always = constant(1, 1);
      connect(
          settings.segments,
          each(
              Bus.SEGMENTS,
              n ->
                  address("segment" + n, Registers.SEGMENTS + 8 * n, always, Bus.SEGMENT_BITS, n)));
    }
    writable.set(anyOf(hits));
    ignore(data);
  }

  /** A bus address without its lowest bits, in two words. The upper is writable on any build. */
  private Sig address(String name, int at, Sig allowed, int lowBits, long initial) {
    Sig low = reg(name + "Low", Integer.SIZE - lowBits, initial);
    load(at, allowed, low, lowBits);
    if (!build.hasSegments()) {
      hits.add(allowed.and(word.is(at / 4 + 1)));
      return low;
    }
    Sig high = reg(name + "High", build.addressBits() - Integer.SIZE, initial >> low.width());
    load(at + 4, allowed, high, 0);
    return concat(high, low);
  }

  private void load(int at, Sig allowed, Sig register, int lowBit) {
    Sig hit = allowed.and(word.is(at / 4));
    hits.add(hit);
    when(write.and(hit), () -> register.set(data.bits(lowBit, register.width())));
  }
}
