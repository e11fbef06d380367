package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import java.util.function.Function;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Step;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Field;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneFields;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import merit.ref.contract.StoreFields;

/**
 * The Ranged Inner-Product. For each point it runs the range of instructions that the start and end
 * tables give, one a cycle, with no gap between points, warps or steps.
 */
final class Sequencer extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig stepValid = input("stepValid", 1);
  final Sig stepTaken = output("stepTaken", 1);
  final Sig busy = output("busy", 1);
  final Sig advance = input("advance", 1);
  final Step step;
  final Issue issue;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  Sequencer(BuildConfig build) {
    super("Sequencer", "Issues the range of instructions that each point needs.");
    this.build = build;
    step = input("step", new Step(build));
    issue = output("issue", new Issue(build));
  }

  @Override
  protected void build() {
    PointWalker walker = instance("walker", () -> new PointWalker(build));
    ProgramMemory program = instance("programMemory", () -> new ProgramMemory(build));
    walker.descriptor.set(descriptor);
    walker.stepValid.set(stepValid);
    walker.step.set(step);
    stepTaken.set(walker.stepTaken);
    busy.set(walker.busy);
    Point at = walker.point.data;
    Sig running = walker.point.valid;

    Sig pc = reg("pc", Isa.PC_BITS);
    Sig startsPoint = reg("startsPoint", 1);
    List<Sig> start = fields.get(Layout.START);
    List<Sig> end = fields.get(Layout.END);
    Sig endsPoint = named("endsPoint", pc.is(select("rangeEnd", at.lastLoops, end)).or(at.empty));
    Sig changesPoint = named("changesPoint", running.not().or(advance.and(endsPoint)));
    Sig nextPc =
        named(
            "nextPc",
            mux(
                changesPoint,
                select("rangeStart", walker.nextFirstLoops, start),
                mux(advance, pc.plus(1), pc)));
    pc.set(nextPc);
    startsPoint.set(changesPoint.or(startsPoint.andNot(advance)));
    walker.point.ready.set(advance.and(endsPoint));
    program.descriptor.set(descriptor);
    program.pc.set(nextPc);
    program.read.set(walker.nextValid.or(changesPoint.not()));

    // The body's results are saved at a visit's last point only; others are rare, so always.
    Sig inBody = start.get(0).atMost(pc).and(pc.atMost(end.get(0)));
    Operation op = issue.operation;
    decode(named("instruction", mux(at.empty, idleInstruction(), program.instruction)), at);
    op.saves.set(op.dest.below(fields.get(Layout.SAVED)).and(at.endsVisit.or(inBody.not())));
    op.restores.set(0);
    op.phase.set(0);
    op.immediate.set(program.immediate);
    op.startsPoint.set(startsPoint.andNot(at.empty));
    op.release.set(at.release.onlyIf(endsPoint));
    op.restoreRow.set(0);
    op.saveRow.set(0);
    issue.psumRow.set(at.psumRow);
    issue.valid.set(running);
    issue.endsVisit.set(at.endsVisit.and(endsPoint));
  }

  private static Sig idleInstruction() {
    int zero = Isa.ZERO;
    return constant(
        new Instruction(Opcode.ADD, zero, zero, zero, zero, 0, 0, 0, false, 0).encode(), 32);
  }

  private void decode(Sig word, Point at) {
    Operation op = issue.operation;
    Sig b = part(word, Isa.B);
    Sig c = part(word, Isa.C);
    op.opcode.set(part(word, Isa.OPCODE));
    op.dest.set(part(word, Isa.DEST));
    op.b.set(b);
    op.c.set(c);
    op.shift.set(part(word, Isa.SHIFT));

    List<Sig> rules =
        each(
            Isa.RESTART_RULES + 1,
            n -> n == 0 ? constant(0, 1) : at.first.covers(fields.get(Layout.RESTART.get(n - 1))));
    Sig restartValue =
        mux(part(word, Isa.RESTART_IMMEDIATE), constant(Isa.IMMEDIATE, 4), constant(Isa.ZERO, 4));
    op.a.set(
        mux(select("restarts", part(word, Isa.RESTART), rules), restartValue, part(word, Isa.A)));

    Sig store = part(word, Isa.STORE).msb();
    Sig depth =
        select(
            "storeDepth",
            store,
            fields.get(Layout.STORES.stream().map(StoreFields::depth).toList()));
    op.stores.set(part(word, Isa.STORE).any().and(depth.atMost(at.lastLoops)));
    op.header.store.set(store);
    op.header.offset.set(select("storeOffset", store, at.storeOffset));
    op.header.lanes.set(at.lanes);

    for (int p = 0; p < Layout.PIPELINES; p++) {
      Sig channel = mux(Operation.readsPipeline(b, p), b.bit(0), c.bit(0));
      issue
          .offset
          .get(p)
          .set(select("readOffset" + p, channel, at.readOffset.subList(2 * p, 2 * p + 2)));
    }
    loadIndex(named("indexSlot", mux(Operation.isIndex(b), b.resize(4), c.resize(4))), at);
  }

  private void loadIndex(Sig slot, Point at) {
    Operation op = issue.operation;
    issue.indexCount.set(select("indexCount", slot, at.count));
    op.index.set(select("indexOrigin", slot, at.origin));
    op.laneBits.set(laneField("laneBits", slot, LaneFields::laneBits));
    op.laneShift.set(laneField("laneShift", slot, LaneFields::laneShift));
  }

  private Sig laneField(String name, Sig slot, Function<LaneFields, Field> field) {
    return select(
        name,
        slot,
        each(
            Layout.SLOTS,
            s ->
                s < Layout.LOOP_SLOTS
                    ? constant(0, 3)
                    : fields.get(field.apply(Layout.LANES.get(s - Layout.LOOP_SLOTS)))));
  }

  private static Sig part(Sig word, Field field) {
    return word.bits(field.low(), field.width());
  }
}
