package merit.compiler;

import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.compiler.program.Assembly;
import merit.compiler.tiling.Plan;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;

/** The instructions and the range tables, with the kernel's own names. */
final class Listing {
  private final Plan plan;
  private final Assembly assembly;

  Listing(Plan plan, Assembly assembly) {
    this.plan = plan;
    this.assembly = assembly;
  }

  String text() {
    StringBuilder text = new StringBuilder();
    for (int pc = 0; pc < assembly.instructions().size(); pc++) {
      Instruction i = assembly.instructions().get(pc);
      text.append(
          String.format(
              Locale.ROOT,
              "  %3d  %08x  %-7s %s <- %s, %s, %s, s %d%s\n",
              pc,
              i.encode(),
              i.opcode(),
              i.dest() == Isa.ZERO ? "-" : operand(i, i.dest()),
              operand(i, i.a()),
              operand(i, i.b()),
              operand(i, i.c()),
              i.shift(),
              notes(i)));
    }
    int loops = plan.kernel().product().loops();
    return text
        + "  start table "
        + IntStream.rangeClosed(0, loops).mapToObj(assembly::start).toList()
        + ", end table "
        + IntStream.rangeClosed(0, loops).mapToObj(assembly::end).toList()
        + "\n";
  }

  private String notes(Instruction i) {
    String notes = "";
    if (i.restart() > 0) {
      int mask = assembly.restartMask(i.restart() - 1);
      notes +=
          "; a is "
              + (i.restartImmediate() ? i.immediate() : 0)
              + " at the first "
              + indices(slot -> (mask >> slot & 1) != 0);
    }
    if (i.store() > 0) {
      notes += "; stores " + plan.stores().get(i.store() - 1).access().tensor().name();
      notes += assembly.hasRelu(i.store() - 1) ? " with ReLU" : "";
    }
    return notes;
  }

  private String operand(Instruction instruction, int code) {
    if (code >= Isa.READ) {
      return plan.reads().stream()
          .filter(read -> plan.tiling().channel(read.read()) == code - Isa.READ)
          .map(read -> read.access().tensor().name() + "[]")
          .collect(Collectors.joining());
    } else if (code >= Isa.INDEX) {
      return indices(slot -> slot == code - Isa.INDEX);
    }
    return code < Isa.REGISTERS
        ? "r" + code
        : code == Isa.ZERO ? "0" : String.valueOf(instruction.immediate());
  }

  private String indices(IntPredicate slots) {
    return IntStream.range(0, plan.tiling().indices())
        .filter(index -> slots.test(plan.tiling().slot(index)))
        .mapToObj(index -> plan.kernel().indices().get(index).name())
        .collect(Collectors.joining(", "));
  }
}
