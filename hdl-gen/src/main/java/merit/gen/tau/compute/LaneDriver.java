package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stages;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode.Combine;
import merit.ref.contract.Opcode.Meet;
import merit.ref.contract.StoreFields;

/**
 * The control half of the lanes' stages. It decodes each launched phase once for all lanes, by the
 * table of opcodes, and says when the next one must wait.
 */
final class LaneDriver extends Component {
  /** What a phase does after the lanes' third stage. */
  static final class Retire extends Bundle {
    final Sig stores = strobe("stores", 1, "The results go to the write pipeline.");
    final Sig saves = strobe("saves", 1, "They go to the partial-sum SRAM.");
    final Sig wide = field("wide", 1, "They are stored in 32 bits.");
    final Sig upper = field("upper", 1, "Their upper halves are, and not the lower.");
    final Sig psumRow;

    Retire(BuildConfig build) {
      psumRow = field("psumRow", Widths.psumRow(build), "The row that they are saved in.");
    }
  }

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig launch = input("launch", 1, "The phase launches.");
  final Sig mustWait = output("mustWait", 1, "It may not launch in this cycle.");
  final Sig slipsIn = output("slipsIn", 1, "A pass of a store's rescale takes this cycle.");
  final Sig psumRead = output("psumRead", 1, "Combine stage: read the partial sums.");
  final Sig psumReadRow;
  final Phase phase;
  final LaneControl control;
  final Retire retire;

  private final Stages<LaneStage> stages = new Stages<>(List.of(LaneStage.values()));
  private final BuildConfig build;

  LaneDriver(BuildConfig build) {
    super("LaneDriver", "Decodes phases for the lanes, and finds hazards.");
    this.build = build;
    psumReadRow = output("psumReadRow", Widths.psumRow(build), "Their row.");
    phase = input("next", new Phase(build));
    control = output("control", new LaneControl(build));
    retire = output("retire", new Retire(build));
  }

  @Override
  protected void build() {
    Stages.Payload<Retire> retiring =
        stages.carry("out", () -> new Retire(build), LaneStage.RETIRE);
    Sig hazard = named("hazard", Hazards.mustWait(build, stages, launch, phase, retiring));
    if (build.has(Feature.RESCALE)) {
      TrailingRescale trailing = instance("trailing", () -> new TrailingRescale(build));
      trailing.descriptor.set(descriptor);
      trailing.launch.set(launch);
      trailing.offered.set(phase);
      mustWait.set(hazard.or(trailing.mustWait));
      slipsIn.set(trailing.slipsIn);
      decode(named("issuing", launch.or(trailing.slipsIn)), trailing.issued, retiring);
    } else {
      mustWait.set(hazard);
      slipsIn.set(0);
      decode(launch, phase, retiring);
      ignore(phase.number, phase.operation.byLane);
    }
  }

  private void decode(Sig valid, Phase issued, Stages.Payload<Retire> retiring) {
    Operation op = issued.operation;
    control.b.set(source("b", valid, op.b, op));
    control.c.set(source("c", valid, op.c, op));
    control.subtractsNext.set(
        stages.carry(
            "subtracts", op.combines(Combine.DIFFERENCE, Combine.DISTANCE), LaneStage.OPERAND));
    control.combine.set(combine(op));
    control.accumulate.set(accumulate(valid, issued));
    control.rescale.ifPresent(passes -> rescale(valid, issued, passes));

    Retire out = retiring.entry();
    out.stores.set(valid.and(op.stores));
    out.saves.set(valid.and(op.saves));
    out.wide.set(
        new DescriptorCopy(descriptor)
            .ofStore("storeIsWide", build, issued.store, StoreFields::wide));
    out.upper.set(issued.upper);
    out.psumRow.set(issued.saveRow);
    retire.set(retiring.exit());
    psumRead.set(stages.carryStrobe("psumRead", valid.and(issued.restores), LaneStage.COMBINE));
    psumReadRow.set(stages.carry("psumRow", issued.restoreRow, LaneStage.COMBINE));
    check("partial_sums_use_one_port", psumRead.and(retire.saves).not(), "a save met a restore");
    // The lanes take these straight from the launch.
    ignore(pack(op.format), op.endsLoop, op.laneShift, op.laneBits);
  }

  /** An empty cycle picks zero, so that the lanes do not toggle. */
  private LaneControl.Source source(String name, Sig valid, Sig code, Operation op) {
    Sig operand = named(name + "_code", mux(valid, code, constant(Isa.ZERO, code.width())));
    LaneControl.Source source =
        stages.carry(name, () -> new LaneControl.Source(build), LaneStage.OPERAND).entry();
    source.read.set(pack(each(Layout.PIPELINES, p -> Operation.readsPipeline(operand, p))));
    source.isIndex.set(Operation.isIndex(operand));
    source.register.set(register(Operation.isRegister(build, operand), code));
    source.scalar.set(
        mux(Operation.isIndex(operand), op.index, op.immediate.onlyIf(operand.is(Isa.IMMEDIATE))));
    return source;
  }

  private LaneControl.Combine combine(Operation op) {
    Stages.Payload<LaneControl.Combine> carried =
        stages.carry("how", LaneControl.Combine::new, LaneStage.COMBINE);
    LaneControl.Combine how = carried.entry();
    Sig isShort = named("isShortProduct", op.combines(Combine.PRODUCT, Combine.INTERPOLATION));
    how.sum.set(op.combines(Combine.SUM, Combine.DIFFERENCE, Combine.DISTANCE));
    how.product.set(isShort.or(op.combines(Combine.LONG_PRODUCT)));
    how.pair.set(op.combines(Combine.PAIR));
    how.absolute.set(op.combines(Combine.DISTANCE));
    Sig extra = constant(LaneControl.productShift(build), op.shift.width()).onlyIf(isShort);
    how.shift.set(op.shift.onlyIf(op.meets(Meet.COMPARE).not()).plus(extra));
    return carried.exit();
  }

  private LaneControl.Accumulate accumulate(Sig valid, Phase issued) {
    Operation op = issued.operation;
    Stages.Payload<LaneControl.Accumulate> carried =
        stages.carry("meet", () -> new LaneControl.Accumulate(build), LaneStage.ACCUMULATE);
    LaneControl.Accumulate how = carried.entry();
    how.dest.set(register(valid.and(Operation.isRegister(build, op.dest)), op.dest));
    how.fromPsum.set(issued.restores);
    how.register.set(register(Operation.isRegister(build, op.a).andNot(issued.restores), op.a));
    how.scalar.set(op.immediate.onlyIf(op.a.is(Isa.IMMEDIATE)));
    how.subtract.set(op.meets(Meet.SUBTRACT, Meet.MAX, Meet.MIN, Meet.COMPARE));
    how.total.set(op.meets(Meet.ADD, Meet.SUBTRACT));
    how.both.set(op.meets(Meet.AND));
    how.differing.set(op.meets(Meet.XOR));
    how.keepIfLess.set(concat(op.meets(Meet.MAX, Meet.OR), op.meets(Meet.MIN, Meet.OR)));
    how.select.set(op.meets(Meet.SELECT));
    how.relations.set(op.shift.resize(how.relations.width()).onlyIf(op.meets(Meet.COMPARE)));
    return carried.exit();
  }

  private void rescale(Sig valid, Phase issued, LaneControl.Rescale passes) {
    Operation op = issued.operation;
    Sig rescaling = named("rescaling", valid.and(op.combines(Combine.LONG_PRODUCT)));
    Sig second = named("secondPass", rescaling.and(issued.number.any()));
    passes.lowPass.set(stages.carryStrobe("lowPass", rescaling.andNot(second), LaneStage.OPERAND));
    passes.highPass.set(stages.carry("highPass", second, LaneStage.OPERAND));
    passes.carries.set(stages.carry("carries", second, LaneStage.COMBINE));
    passes.byLane.set(stages.carry("byLane", op.byLane, LaneStage.COMBINE));
    passes.rounds.set(stages.carry("rounds", second, LaneStage.ACCUMULATE));
    passes.setsShift.set(
        stages.carry("setsShift", valid.and(op.dest.is(Isa.LANE_SHIFT)), LaneStage.ACCUMULATE));
    check(
        "passes_follow_at_once",
        second.is(passes.lowPass),
        "something came between the passes of a rescale");
  }

  private Sig register(Sig enable, Sig code) {
    return LaneControl.registers(build).choice(enable, code.resize(log2(Isa.REGISTER_CODES)));
  }
}
