package merit.compiler.program;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;

/** The finished instructions, and the tables that go with them. */
public final class Assembly {
  private final Code code;
  private final RegisterAllocation registers;
  private final IntUnaryOperator slotOfIndex;
  private final IntUnaryOperator channelOfRead;
  private final List<Integer> restartMasks = new ArrayList<>();
  private final List<Instruction> instructions;

  Assembly(
      Code code,
      RegisterAllocation registers,
      IntUnaryOperator slotOfIndex,
      IntUnaryOperator channelOfRead) {
    this.code = code;
    this.registers = registers;
    this.slotOfIndex = slotOfIndex;
    this.channelOfRead = channelOfRead;
    instructions = code.ops().stream().map(this::instruction).toList();
  }

  public List<Instruction> instructions() {
    return instructions;
  }

  /** The first instruction of a range when this many loops are at their first value. */
  public int start(int firstLoops) {
    return code.ops(0, Math.max(0, code.loops() - firstLoops)).size();
  }

  /** The last instruction of a range when this many loops are at their last value. */
  public int end(int lastLoops) {
    return code.ops(0, code.loops() + Math.min(code.loops(), lastLoops) + 1).size() - 1;
  }

  /** The loop slots that a restart rule, counted from 0, needs at their first value. */
  public int restartMask(int rule) {
    return restartMasks.get(rule);
  }

  public void writeTo(Descriptor.Builder descriptor) {
    for (int pc = 0; pc < instructions.size(); pc++) {
      descriptor.setInstruction(pc, instructions.get(pc));
    }
    for (int loops = 0; loops <= Layout.LOOP_SLOTS; loops++) {
      descriptor.set(Layout.START.get(loops), start(loops));
      descriptor.set(Layout.END.get(loops), end(loops));
    }
    for (int rule = 0; rule < restartMasks.size(); rule++) {
      descriptor.set(Layout.RESTART.get(rule), restartMask(rule));
    }
    for (Op op : code.ops()) {
      Op.Store store = op.store();
      if (store != null) {
        descriptor.set(Layout.STORES.get(store.number()).depth(), store.depth());
        descriptor.set(Layout.STORES.get(store.number()).relu(), store.relu() ? 1 : 0);
      }
    }
  }

  /** Whether the store turns negative values into 0. */
  public boolean hasRelu(int store) {
    return code.ops().stream()
        .map(Op::store)
        .anyMatch(s -> s != null && s.number() == store && s.relu());
  }

  private Instruction instruction(Op op) {
    Op.Store store = op.store();
    Op.Restart restart = op.restart();
    return new Instruction(
        op.opcode(),
        registers.of(op.dest()),
        operand(op.a()),
        operand(op.b()),
        operand(op.c()),
        op.shift(),
        store == null ? 0 : store.number() + 1,
        restart == null ? 0 : rule(restart) + 1,
        restart != null && restart.value() != 0,
        op.immediate());
  }

  private int rule(Op.Restart restart) {
    int mask = (1 << (code.loops() - restart.from())) - (1 << (code.loops() - restart.to()));
    if (!restartMasks.contains(mask)) {
      restartMasks.add(mask);
    }
    return restartMasks.indexOf(mask);
  }

  private int operand(Operand operand) {
    if (operand instanceof Operand.Value value) {
      return registers.of(value.id());
    } else if (operand instanceof Operand.Index index) {
      return Isa.INDEX + slotOfIndex.applyAsInt(index.index());
    } else if (operand instanceof Operand.Read read) {
      return Isa.READ + channelOfRead.applyAsInt(read.read());
    }
    return operand.equals(Operand.ZERO) ? Isa.ZERO : Isa.IMMEDIATE;
  }
}
