package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import java.util.function.UnaryOperator;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;

/**
 * Holds an instruction until its tiles have arrived, and turns it into operations for the lanes.
 *
 * <p>At the start of a visit the saved registers are stale: their values are in the partial-sum
 * SRAM. Operand a is read from there at no cost; b and c take an extra operation to restore.
 */
final class Decoder extends Component {
  private static final int LAST_PHASE = Isa.LOOKUP_GROUPS + Isa.LOOKUP_LATENCY - 1;

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig advance = input("advance", 1);
  final Sig issueReady = output("issueReady", 1);
  final Sig busy = output("busy", 1);
  final Sig available = input("available", Layout.CHANNELS);

  /** By read pipeline: the operation reads it, and which channel. The second is known earlier. */
  final Sig reads = output("reads", Layout.PIPELINES);

  final Sig channel = output("channel", Layout.PIPELINES);

  final Issue issue;
  final Slot slot;
  final List<Sig> offset;

  private final BuildConfig build;

  Decoder(BuildConfig build) {
    super("Decoder", "Waits for tiles, restores partial sums and steps through lookups.");
    this.build = build;
    issue = input("issue", new Issue(build));
    slot = output("slot", new Slot(build));
    offset = each(Layout.PIPELINES, p -> output("offset" + p, issue.offset.get(p).width()));
  }

  @Override
  protected void build() {
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    Issue held = reg("held", new Issue(build));
    Operation op = held.operation;
    Sig stale = reg("stale", Isa.REGISTERS, 0);
    Sig phase = reg("phase", op.phase.width(), 0);

    Sig channels =
        named(
            "channels",
            pack(each(Layout.CHANNELS, c -> op.b.is(Isa.READ + c).or(op.c.is(Isa.READ + c)))));
    Sig missing = named("missing", channels.or(op.release).andNot(available).onlyIf(held.valid));
    Sig ready = named("ready", held.valid.and(missing.is(0)));
    Sig staleB = named("staleB", stale.bit(op.b));
    Sig restoring = named("restoring", staleB.or(stale.bit(op.c)));
    Sig restored = named("restored", mux(staleB, op.b, op.c).resize(op.dest.width()));
    Sig lookup = named("lookup", op.isLookup());
    Sig completes = named("completes", restoring.not().and(lookup.not().or(phase.is(LAST_PHASE))));

    Operation out = slot.operation;
    Sig zero = constant(Isa.ZERO, op.dest.width());
    slot.valid.set(ready);
    slot.waitsForTile.set(byPipeline(missing, Sig::any));
    out.opcode.set(mux(restoring, constant(Opcode.ADD.code(), op.opcode.width()), op.opcode));
    out.dest.set(
        mux(restoring, restored, mux(lookup.and(phase.below(Isa.LOOKUP_LATENCY)), zero, op.dest)));
    out.a.set(mux(restoring, restored, mux(lookup, op.dest, op.a)));
    out.b.set(mux(restoring, zero, op.b));
    out.c.set(mux(restoring, zero, op.c));
    out.restores.set(restoring.or(stale.bit(op.a)));
    out.phase.set(phase);
    out.stores.set(op.stores.and(completes));
    out.saves.set(op.saves.and(completes));
    out.startsPoint.set(op.startsPoint.and(completes));
    out.release.set(op.release.onlyIf(completes.and(ready)));
    out.shift.set(op.shift);
    out.laneShift.set(op.laneShift);
    out.laneBits.set(op.laneBits);
    out.index.set(op.index.plus(held.indexCount.resize(op.index.width()).shiftLeft(op.laneBits)));
    out.immediate.set(op.immediate);
    out.restoreRow.set(held.psumRow.plus(out.a.resize(held.psumRow.width())));
    out.saveRow.set(held.psumRow.plus(op.dest.resize(held.psumRow.width())));
    out.header.set(op.header);
    reads.set(byPipeline(channels, Sig::any).onlyIf(ready.andNot(restoring)));
    channel.set(byPipeline(channels, Sig::msb));
    connect(offset, held.offset);
    ignore(op.restores, op.phase, op.restoreRow, op.saveRow);

    Sig leaves = named("leaves", advance.and(ready));
    Sig allSaved = lowMask(fields.get(Layout.SAVED), Isa.REGISTERS);
    when(
        leaves,
        () -> {
          stale.set(
              mux(
                  completes.and(held.endsVisit),
                  allSaved,
                  stale.andNot(oneHot(out.dest, Isa.REGISTERS))));
          phase.set(phase.plus(1).onlyIf(completes.or(restoring).not()));
        });
    issueReady.set(held.valid.not().or(leaves.and(completes)));
    when(issueReady, () -> held.set(issue));
    busy.set(held.valid);
  }

  private static Sig byPipeline(Sig byChannel, UnaryOperator<Sig> join) {
    return pack(byChannel.split(Layout.CHANNELS_PER_PIPELINE).stream().map(join).toList());
  }
}
