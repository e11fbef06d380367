package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import java.util.function.Supplier;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import merit.ref.contract.StoreFields;

/**
 * The control half of the lanes' stages. It decodes each launched operation once for all lanes, and
 * says when the next one must wait for a result that is still on its way.
 */
final class LaneDriver extends Component {
  /** What an operation does after the lanes' third stage. */
  private static final class Retire extends Bundle {
    final Sig stores = strobe("stores", 1);
    final Sig saves = strobe("saves", 1);
    final Sig relu = field("relu", 1);
    final Sig psumRow;

    Retire(int rowBits) {
      psumRow = field("psumRow", rowBits);
    }
  }

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig launch = input("launch", 1);
  final Sig mustWait = output("mustWait", 1);
  final Sig psumRead = output("psumRead", 1);
  final Sig psumWrite = output("psumWrite", 1);
  final Sig store = output("store", 1);
  final Sig relu = output("relu", 1);
  final Operation operation;
  final LaneControl control;
  final Sig psumReadRow;
  final Sig psumWriteRow;

  private final int bits;

  LaneDriver(BuildConfig build) {
    super("LaneDriver", "Decodes operations for the lanes, and finds hazards.");
    bits = build.accBits();
    operation = input("operation", new Operation(build));
    control = output("control", new LaneControl(bits));
    psumReadRow = output("psumReadRow", operation.saveRow.width());
    psumWriteRow = output("psumWriteRow", operation.saveRow.width());
  }

  @Override
  protected void build() {
    Operation op = operation;
    control.b.set(source("operand_b", op.b));
    control.c.set(source("operand_c", op.c));

    List<LaneControl.Combine> combine = stages("combine", 2, LaneControl.Combine::new);
    combine
        .get(0)
        .form
        .set(
            concat(
                op.is(Opcode.SELECT, Opcode.SHL),
                op.is(Opcode.MAC, Opcode.MSUB).or(op.isLookup())));
    combine.get(0).subtract.set(op.is(Opcode.SUB, Opcode.NORM));
    combine.get(0).absolute.set(op.is(Opcode.NORM));
    control.combine.set(combine.get(1));

    List<LaneControl.Accumulate> accumulate =
        stages("accumulate", 3, () -> new LaneControl.Accumulate(bits));
    decodeAccumulate(accumulate.get(0));
    control.accumulate.set(accumulate.get(2));

    DescriptorCopy fields = new DescriptorCopy(descriptor);
    List<Retire> retire = stages("retire", 4, () -> new Retire(op.saveRow.width()));
    retire.get(0).stores.set(launch.and(op.stores));
    retire.get(0).saves.set(launch.and(op.saves));
    retire
        .get(0)
        .relu
        .set(
            select(
                "storeRelu",
                op.header.store,
                fields.get(Layout.STORES.stream().map(StoreFields::relu).toList())));
    retire.get(0).psumRow.set(op.saveRow);
    store.set(retire.get(3).stores);
    relu.set(retire.get(3).relu);
    psumWrite.set(retire.get(3).saves);
    psumWriteRow.set(retire.get(3).psumRow);

    psumRead.set(
        delayedStrobe(
            "combine_psumRead", delayedStrobe("operand_psumRead", launch.and(op.restores))));
    psumReadRow.set(delayed("combine_psumRow", delayed("operand_psumRow", op.restoreRow)));
    check("partial_sums_use_one_port", psumRead.and(psumWrite).not());

    // A save two ahead would meet this restore at the port; one ahead would land after it.
    Sig portTaken =
        retire.get(1).saves.or(retire.get(0).saves.and(retire.get(0).psumRow.is(op.restoreRow)));
    List<Sig> unfinished =
        each(
            Isa.RESULT_LATENCY - 1,
            s ->
                accumulate
                    .get(s)
                    .write
                    .and(op.b.is(accumulate.get(s).dest).or(op.c.is(accumulate.get(s).dest))));
    mustWait.set(anyOf(unfinished).or(op.restores.and(portTaken)));
    ignore(
        op.startsPoint,
        op.release,
        op.phase,
        op.laneShift,
        op.laneBits,
        op.header.offset,
        op.header.lanes);
  }

  /** Registers that carry a bundle from the operand stage on. The caller drives the first. */
  private static <B extends Bundle> List<B> stages(String name, int count, Supplier<B> bundle) {
    List<String> names = List.of("operand", "combine", "accumulate", "retired");
    List<B> stages = each(count, s -> reg(names.get(s) + "_" + name, bundle.get()));
    for (int s = 1; s < count; s++) {
      stages.get(s).set(stages.get(s - 1));
    }
    return stages;
  }

  /** An empty cycle picks zero, so that the lanes do not toggle. */
  private LaneControl.Source source(String name, Sig code) {
    Sig operand = named(name + "_code", mux(launch, code, constant(Isa.ZERO, code.width())));
    LaneControl.Source source = reg(name, new LaneControl.Source(bits));
    source.from.set(
        concat(
            operand.below(Isa.READ).not(),
            Operation.isRegister(operand).or(Operation.readsPipeline(operand, 1))));
    source.isIndex.set(Operation.isIndex(operand));
    source.register.set(register(code));
    source.scalar.set(
        mux(
            Operation.isIndex(operand),
            operation.index,
            operation.immediate.onlyIf(operand.is(Isa.IMMEDIATE))));
    return source;
  }

  private void decodeAccumulate(LaneControl.Accumulate how) {
    Operation op = operation;
    how.write.set(launch.and(Operation.isRegister(op.dest)));
    how.dest.set(register(op.dest));
    how.from.set(concat(op.restores, Operation.isRegister(op.a).andNot(op.restores)));
    how.register.set(register(op.a));
    how.scalar.set(op.immediate.onlyIf(op.a.is(Isa.IMMEDIATE)));
    how.shift.set(op.shift.onlyIf(op.is(Opcode.COMPARE).not()));
    how.subtract.set(op.is(Opcode.MSUB, Opcode.MAX, Opcode.MIN, Opcode.COMPARE));
    how.total.set(
        op.is(Opcode.ADD, Opcode.SUB, Opcode.NORM, Opcode.MAC, Opcode.MSUB, Opcode.SHL)
            .or(op.isLookup()));
    how.both.set(op.is(Opcode.AND));
    how.differing.set(op.is(Opcode.XOR));
    how.keepIfLess.set(concat(op.is(Opcode.MAX, Opcode.OR), op.is(Opcode.MIN, Opcode.OR)));
    how.select.set(op.is(Opcode.SELECT));
    how.relations.set(op.shift.resize(3).onlyIf(op.is(Opcode.COMPARE)));
  }

  /** A register number that is always inside the register file. */
  private static Sig register(Sig code) {
    return code.resize(Isa.DEST.width()).onlyIf(Operation.isRegister(code));
  }
}
