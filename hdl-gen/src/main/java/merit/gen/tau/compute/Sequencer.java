package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import java.util.Map;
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

/**
 * The Ranged Inner-Product. For each point it runs the range of instructions that the start and end
 * tables give, one a cycle, with no gap between points, warps or steps.
 */
final class Sequencer extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig stepValid = input("stepValid", 1, "A step arrives, on credit.");
  final Sig stepTaken = output("stepTaken", 1, "A pulse: there is room for another.");
  final Sig busy = output("busy", 1, "Some step has points left.");
  final Sig advance = input("advance", 1, "The instruction is taken.");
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

    Sig pc = reg("pc", program.pc.width());
    Sig startsPoint = reg("startsPoint", 1);
    List<Sig> start = fields.get(Layout.START.subList(0, build.loopSlots() + 1), pc.width());
    List<Sig> end = fields.get(Layout.END.subList(0, build.loopSlots() + 1), pc.width());
    Sig endsPoint = named("endsPoint", pc.is(select("rangeEnd", at.lastLoops, end)).or(at.empty));
    Sig changesPoint = named("changesPoint", running.not().or(advance.and(endsPoint)));
    Sig rangeStart =
        select("rangeStart", walker.nextFirstLoops, start).onlyIf(walker.nextHasPrologue.not());
    Sig nextPc = named("nextPc", mux(changesPoint, rangeStart, mux(advance, pc.plus(1), pc)));
    pc.set(nextPc);
    startsPoint.set(changesPoint.or(startsPoint.andNot(advance)));
    walker.point.ready.set(advance.and(endsPoint));
    program.descriptor.set(descriptor);
    program.pc.set(nextPc);
    program.read.set(walker.nextValid.or(changesPoint.not()));

    // The body's results are saved at a visit's last point only; others are rare, so always.
    Sig inBody = start.get(0).atMost(pc).and(pc.atMost(end.get(0)));
    Operation op = issue.operation;
    decode(idleIf(at.empty, program.words), at);
    op.saves.set(op.dest.below(fields.get(Layout.SAVED)).and(at.endsVisit.or(inBody.not())));
    issue.startsPoint.set(startsPoint.andNot(at.empty));
    issue.release.set(at.release.onlyIf(endsPoint));
    issue.psumRow.set(at.psumRow);
    issue.valid.set(running);
    issue.endsVisit.set(at.endsVisit.and(endsPoint));
  }

  private static List<Sig> idleIf(Sig empty, List<Sig> words) {
    Map<Integer, Integer> idle =
        Instruction.of(Opcode.ADD, Isa.ZERO, Isa.ZERO, Isa.ZERO, Isa.ZERO, 0).encode();
    return each(
        words.size(),
        n ->
            idle.containsKey(n)
                ? named(
                    "word" + n,
                    mux(
                        empty,
                        constant(idle.getOrDefault(n, 0), words.get(n).width()),
                        words.get(n)))
                : words.get(n));
  }

  private void decode(List<Sig> words, Point at) {
    Function<Field, Sig> part = field -> words.get(field.word()).bits(field.low(), field.width());
    Operation op = issue.operation;
    Sig b = part.apply(Isa.B);
    Sig c = part.apply(Isa.C);
    op.opcode.set(part.apply(Isa.OPCODE));
    op.dest.set(part.apply(Isa.DEST));
    op.b.set(b);
    op.c.set(c);
    op.shift.set(part.apply(Isa.SHIFT));
    op.byLane.set(part.apply(Isa.BY_LANE));
    connect(op.format, Isa.FORMAT.stream().map(part).toList());
    op.immediate.set(words.get(Isa.IMMEDIATE_WORD));
    op.endsLoop.set(at.lastLoops.any());

    List<Sig> rules =
        each(
            Isa.RESTART_RULES + 1,
            n ->
                n == 0
                    ? constant(0, 1)
                    : at.first.covers(fields.get(Layout.RESTART.get(n - 1), build.loopSlots())));
    op.a.set(
        mux(
            select("restarts", part.apply(Isa.RESTART), rules),
            part.apply(Isa.RESTART_FROM),
            part.apply(Isa.A)));

    Sig store = part.apply(Isa.STORE).msb();
    Sig depth = part.apply(Isa.STORE_DEPTH);
    op.stores.set(part.apply(Isa.STORE).any().and(depth.atMost(at.lastLoops)));
    issue.header.store.set(store);
    issue.upper.set(part.apply(Isa.UPPER));
    issue.header.tap.set(part.apply(Isa.STORE_TAP).resize(issue.header.tap.width()));
    issue.header.endsPoint.set(part.apply(Isa.ENDS_POINT));
    issue.header.endsInner.set(at.endsInner);
    issue.header.endsOuter.set(at.endsOuter);
    issue.header.offset.set(select("storeOffset", store, at.storeOffset));
    issue.header.lanes.set(at.lanes);

    Sig channel =
        named(
            "channel",
            pack(
                each(
                    Layout.PIPELINES,
                    p -> mux(Operation.readsPipeline(b, p), b.bit(0), c.bit(0)))));
    issue.channel.set(channel);
    for (int p = 0; p < Layout.PIPELINES; p++) {
      Sig offset =
          select("readOffset" + p, channel.bit(p), at.readOffset.subList(2 * p, 2 * p + 2));
      issue.offset.get(p).set(offset.plus(part.apply(Isa.TAP.get(p)).resize(offset.width())));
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
    int loops = build.loopSlots();
    return select(
        name,
        slot,
        each(
            build.slots(),
            s ->
                s < loops ? constant(0, 3) : fields.get(field.apply(Layout.LANES.get(s - loops)))));
  }
}
