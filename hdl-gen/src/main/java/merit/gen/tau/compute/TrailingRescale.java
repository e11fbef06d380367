package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.mux;

import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Opcode;
import merit.ref.contract.StoreFields;

/**
 * Rescales a result on its way to a store. The operation that makes the result launches as if it
 * stored nothing; once that is in its register, this unit slips in the passes of a rescale. The
 * next warp's operations fill the cycles between, so the rescale costs only its passes.
 */
final class TrailingRescale extends Component {
  private static final int WAIT = LaneStage.RESULT_LATENCY - 1;

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig launch = input("launch", 1, "The offered phase launches.");
  final Sig mustWait = output("mustWait", 1, "It may not launch in this cycle.");
  final Sig slipsIn = output("slipsIn", 1, "A pass takes this cycle.");
  final Phase offered;
  final Phase issued;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  TrailingRescale(BuildConfig build) {
    super("TrailingRescale", "Slips a store's rescale in between the next warp's operations.");
    this.build = build;
    offered = input("offered", new Phase(build));
    issued = output("issued", new Phase(build));
  }

  @Override
  protected void build() {
    Operation op = offered.operation;
    Sig trails =
        named(
            "trails",
            op.stores.and(fields.ofStore("rescales", build, offered.store, StoreFields::rescales)));
    Sig begins = named("begins", launch.and(trails));
    Sig age = reg("age", WAIT + LaneStage.RESCALE_PASSES, 0);
    age.set(concat(age.resize(age.width() - 1), begins));
    Sig register = held("source", begins, op.dest);
    Sig store = held("store", begins, offered.store);

    // Results must reach the write pipeline in order, and the passes must find their shift as it
    // was.
    Sig inTheWay =
        op.stores.or(op.dest.is(Isa.LANE_SHIFT)).or(op.combines(Opcode.Combine.LONG_PRODUCT));
    slipsIn.set(age.from(WAIT).any());
    // The next trailing store can go just before the passes, since its own then follow them.
    Sig followsInTime = trails.and(age.bit(WAIT - 1));
    mustWait.set(slipsIn.or(age.resize(WAIT).any().and(inTheWay).andNot(followsInTime)));

    Operation out = issued.operation;
    Sig isFirst = age.bit(WAIT);
    Sig zero = constant(Isa.ZERO, op.b.width());
    Sig multiplier = fields.ofStore("multiplier", build, store, StoreFields::multiplier);
    Sig addend = fields.ofStore("addend", build, store, StoreFields::addend);
    issued.set(offered);
    when(trails, () -> out.stores.set(0));
    when(
        slipsIn,
        () -> {
          out.opcode.set(Opcode.RESCALE.code());
          out.dest.set(Isa.ZERO);
          out.a.set(Isa.IMMEDIATE);
          out.b.set(mux(isFirst, register, zero));
          out.c.set(mux(isFirst, multiplier, zero));
          out.byLane.set(1);
          out.immediate.set(addend.resizeSigned(build.accBits()));
          out.stores.set(isFirst.not());
          out.saves.set(0);
          issued.number.set(isFirst.not().resize(issued.number.width()));
          issued.restores.set(0);
          issued.store.set(store);
          issued.upper.set(0);
        });
  }
}
