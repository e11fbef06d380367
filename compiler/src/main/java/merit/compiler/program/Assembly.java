package merit.compiler.program;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import merit.compiler.form.Form;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.ElementType;
import org.jspecify.annotations.Nullable;

/** The finished instructions, and the tables that go with them. */
public final class Assembly {
  /** Where the tiling has put the kernel's indices and reads. */
  public interface Places {
    int slot(int index);

    int channel(int read);

    /** The buffer bytes from its group's first tap to this read. */
    int tap(int read);
  }

  private final Kernel kernel;
  private final StoreTaps taps;
  private final List<Op> prologue;
  private final Code code;
  private final RegisterAllocation registers;
  private final Places places;
  private final List<Integer> restartMasks = new ArrayList<>();
  private final List<Op> ops;
  private final List<Instruction> instructions;

  Assembly(Form form, List<Op> prologue, Code code, RegisterAllocation registers, Places places) {
    kernel = form.kernel();
    taps = form.stores();
    this.prologue = prologue;
    this.code = code;
    this.registers = registers;
    this.places = places;
    ops = Stream.concat(prologue.stream(), code.ops().stream()).toList();
    instructions = ops.stream().map(this::instruction).toList();
  }

  public List<Instruction> instructions() {
    return instructions;
  }

  public int prologueLength() {
    return prologue.size();
  }

  /** The first instruction of a range when this many loops are at their first value. */
  public int start(int firstLoops) {
    return prologue.size() + code.ops(0, Math.max(0, code.loops() - firstLoops)).size();
  }

  /** The last instruction of a range when this many loops are at their last value. */
  public int end(int lastLoops) {
    return prologue.size()
        + code.ops(0, code.loops() + Math.min(code.loops(), lastLoops) + 1).size()
        - 1;
  }

  /** The loop slots that a restart rule, counted from 0, needs at their first value. */
  public int restartMask(int rule) {
    return restartMasks.get(rule);
  }

  public void writeTo(Descriptor.Builder descriptor, int loopSlots) {
    for (int pc = 0; pc < instructions.size(); pc++) {
      descriptor.setInstruction(pc, instructions.get(pc));
    }
    for (int loops = 0; loops <= loopSlots; loops++) {
      descriptor.set(Layout.START.get(loops), start(loops));
      descriptor.set(Layout.END.get(loops), end(loops));
    }
    for (int rule = 0; rule < restartMasks.size(); rule++) {
      descriptor.set(Layout.RESTART.get(rule), restartMask(rule));
    }
    for (int number = 0; number < taps.groups().size(); number++) {
      StoreFields fields = Layout.STORES.get(number);
      Op.Store store = store(number);
      Op.Trailer trailer = store.trailer();
      descriptor.set(fields.low(), store.low());
      descriptor.set(fields.high(), store.high());
      if (trailer != null) {
        descriptor.set(fields.rescales(), 1);
        descriptor.set(fields.multiplier(), registers.of(trailer.multiplier()));
        descriptor.set(fields.addend(), trailer.addend());
      }
    }
  }

  /** Whether the store takes over a min or a max. */
  public boolean clamps(int number) {
    ElementType type = taps.groups().get(number).access().tensor().type();
    return store(number).low() > Math.max(type.min(), Short.MIN_VALUE)
        || store(number).high() < Math.min(type.max(), Short.MAX_VALUE);
  }

  public boolean rescales(int number) {
    return store(number).trailer() != null;
  }

  /** What the store does to a value on its way, as text. */
  public String storeNotes(int number) {
    Op.Store store = store(number);
    Op.Trailer trailer = store.trailer();
    return (trailer == null
            ? ""
            : ", rescaled by r" + registers.of(trailer.multiplier()) + " plus " + trailer.addend())
        + (clamps(number) ? ", within " + store.low() + " to " + store.high() : "");
  }

  private Op.Store store(int number) {
    return ops.stream()
        .flatMap(op -> Stream.ofNullable(op.store()))
        .filter(store -> taps.groupOf(store.number()) == number)
        .findFirst()
        .orElseThrow();
  }

  private Instruction instruction(Op op) {
    Op.Restart restart = op.restart();
    List<Instruction.Read> reads =
        new ArrayList<>(Collections.nCopies(Layout.PIPELINES, Instruction.Read.PLAIN));
    for (Operand operand : op.operands()) {
      if (operand instanceof Operand.Read read) {
        reads.set(places.channel(read.read()) / Layout.CHANNELS_PER_PIPELINE, taken(read));
      }
    }
    return new Instruction(
        op.opcode(),
        registers.of(op.dest()),
        operand(op.a()),
        operand(op.b()),
        operand(op.c()),
        op.shift(),
        op.laneShift() != null,
        stored(op.store()),
        restart == null ? 0 : rule(restart) + 1,
        restart == null ? 0 : operand(restart.value()),
        reads,
        op.immediate());
  }

  private Instruction.Store stored(Op.@Nullable Store store) {
    if (store == null) {
      return Instruction.Store.NONE;
    }
    int group = taps.groupOf(store.number());
    List<Op.Store> all = ops.stream().flatMap(op -> Stream.ofNullable(op.store())).toList();
    boolean endsPoint =
        taps.isBatched()
            ? store.equals(all.get(all.size() - 1))
            : store.upper() || taps.groups().get(group).halves() == 1;
    return new Instruction.Store(
        group + 1,
        taps.number(store.number(), store.upper()),
        store.upper(),
        store.depth(),
        endsPoint);
  }

  private Instruction.Read taken(Operand.Read read) {
    ElementType type = kernel.reads().get(read.read()).tensor().type();
    boolean unsigned = !type.isSigned() || read.part() == Operand.Part.LOW;
    return new Instruction.Read(
        (type.bytes() == 1 ? Isa.BYTE : 0) | (unsigned ? Isa.UNSIGNED : 0),
        places.tap(read.read()) + (read.part() == Operand.Part.HIGH ? Short.BYTES : 0));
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
      return Isa.INDEX + places.slot(index.index());
    } else if (operand instanceof Operand.Read read) {
      return Isa.READ + places.channel(read.read());
    }
    return operand.equals(Operand.ZERO) ? Isa.ZERO : Isa.IMMEDIATE;
  }
}
