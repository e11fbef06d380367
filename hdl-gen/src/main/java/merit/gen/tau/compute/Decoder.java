package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.pack;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;

/**
 * Holds an instruction until its tiles have arrived, and turns it into phases for the lanes.
 *
 * <p>At the start of a visit the saved registers are stale: their values are in the partial-sum
 * SRAM. Operand a is read from there at no cost; b and c take an extra phase to restore. A spilled
 * value is always there.
 */
final class Decoder extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig advance = input("advance", 1, "The slot is taken.");
  final Sig issueReady = output("issueReady", 1, "The instruction is taken.");
  final Sig busy = output("busy", 1, "An instruction is held.");
  final Sig available = input("available", Layout.CHANNELS, "By channel: a tile has arrived.");
  final Sig reads = output("reads", Layout.PIPELINES, "By read pipeline: the slot reads it.");
  final Sig channel = output("channel", Layout.PIPELINES, "Which of its channels.");
  final Issue issue;
  final Slot slot;
  final List<Sig> offset;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  Decoder(BuildConfig build) {
    super(
        "Decoder",
        "Waits for tiles, restores partial sums and steps through an instruction's phases.");
    this.build = build;
    issue = input("issue", new Issue(build));
    slot = output("slot", new Slot(build));
    offset =
        each(
            Layout.PIPELINES,
            p ->
                output(
                    "offset" + p, build.bufferBits(p), "Lane 0's byte in that pipeline's tile."));
  }

  @Override
  protected void build() {
    int registers = build.get(Feature.REGISTERS);
    Issue held = reg("held", new Issue(build));
    Operation op = held.operation;
    Sig stale = reg("stale", registers, 0);
    Sig phase = reg("phase", slot.phase.number.width(), 0);

    Sig channels =
        named(
            "channels",
            pack(each(Layout.CHANNELS, c -> op.b.is(Isa.READ + c).or(op.c.is(Isa.READ + c)))));
    Sig missing = named("missing", channels.or(held.release).andNot(available).onlyIf(held.valid));
    Sig ready = named("ready", held.valid.and(missing.is(0)));
    // The passes of a rescale cannot wait for the partial-sum port, so its a is restored first.
    Sig inPasses = named("inPasses", op.combines(Opcode.Combine.LONG_PRODUCT));
    Sig staleA = named("staleA", stale.bit(op.a));
    Sig staleB = named("staleB", stale.bit(op.b));
    Sig staleC = named("staleC", stale.bit(op.c));
    Sig restoring = named("restoring", staleB.or(staleC).or(staleA.and(inPasses)));
    Sig restored =
        named("restored", mux(staleB, op.b, mux(staleC, op.c, op.a)).resize(op.dest.width()));
    Sig completes = named("completes", phaseIs(phase, op, Opcode::cycles).andNot(restoring));
    Sig pastReading = reg("pastReading", 1, 0);
    Sig reading = named("reading", restoring.or(pastReading).not());

    Operation out = slot.phase.operation;
    Sig lookup = named("lookup", op.has(Opcode::isLookup));
    Sig writes =
        named("writes", mux(lookup, phase.below(LaneStage.LOOKUP_LATENCY).not(), completes));
    Sig zero = constant(Isa.ZERO, op.dest.width());
    out.opcode.set(mux(restoring, constant(Opcode.ADD.code(), op.opcode.width()), op.opcode));
    out.dest.set(mux(restoring, restored, mux(writes, op.dest, zero)));
    out.a.set(mux(restoring, restored, mux(lookup, op.dest, op.a)));
    out.b.set(mux(reading, op.b, zero));
    out.c.set(mux(reading, op.c, zero));
    out.stores.set(op.stores.and(completes));
    out.saves.set(op.saves.or(Operation.isSpilled(build, op.dest)).and(completes));
    out.shift.set(op.shift);
    out.byLane.set(op.byLane.andNot(restoring));
    connect(out.format, op.format);
    out.endsLoop.set(op.endsLoop);
    out.laneShift.set(op.laneShift);
    out.laneBits.set(op.laneBits);
    out.index.set(op.index.plus(held.indexCount.resize(op.index.width()).shiftLeft(op.laneBits)));
    out.immediate.set(op.immediate);

    slot.valid.set(ready);
    slot.waitsForTile.set(anyByPipeline(missing));
    slot.startsPoint.set(held.startsPoint.and(completes));
    slot.release.set(held.release.onlyIf(completes.and(ready)));
    slot.needsRoom.set(op.stores.and(completes.or(inPasses)));
    slot.phase.number.set(phase);
    slot.phase.restores.set(restoring.or(staleA).or(Operation.isSpilled(build, op.a)));
    slot.phase.restoreRow.set(rowOf(held, out.a));
    slot.phase.saveRow.set(rowOf(held, op.dest));
    slot.phase.store.set(held.header.store);
    slot.phase.upper.set(held.upper);
    slot.header.set(held.header);
    reads.set(anyByPipeline(channels).onlyIf(ready.and(reading)));
    channel.set(held.channel);
    connect(offset, held.offset);

    Sig leaves = named("leaves", advance.and(ready));
    Sig allSaved = lowMask(fields.get(Layout.SAVED), registers);
    Sig goesOn = named("goesOn", completes.or(restoring).not());
    when(
        leaves,
        () -> {
          stale.set(
              mux(
                  completes.and(held.endsVisit),
                  allSaved,
                  stale.andNot(oneHot(out.dest, registers))));
          phase.set(phase.plus(1).onlyIf(goesOn));
          pastReading.set(goesOn.and(pastReading.or(phaseIs(phase, op, Opcode::readingPhases))));
        });
    issueReady.set(held.valid.not().or(leaves.and(completes)));
    when(issueReady, () -> held.set(issue));
    busy.set(held.valid);
  }

  /** Whether this is the last of as many phases as the table of opcodes gives. */
  private static Sig phaseIs(Sig phase, Operation op, ToIntFunction<Opcode> count) {
    return anyOf(
        Arrays.stream(Opcode.values())
            .mapToInt(count)
            .distinct()
            .mapToObj(n -> op.has(one -> count.applyAsInt(one) == n).and(phase.is(n - 1)))
            .toList());
  }

  /** A value that no visit hands to the next has one of the last rows. */
  private Sig rowOf(Issue held, Sig code) {
    int bits = held.psumRow.width();
    Sig lastRows = constant((long) build.psumRows() - Isa.REGISTER_CODES, bits);
    return mux(code.below(fields.get(Layout.SAVED)), held.psumRow, lastRows)
        .plus(code.resize(bits));
  }

  private static Sig anyByPipeline(Sig byChannel) {
    return pack(byChannel.split(Layout.CHANNELS_PER_PIPELINE).stream().map(Sig::any).toList());
  }
}
