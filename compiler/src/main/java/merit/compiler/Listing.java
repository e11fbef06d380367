package merit.compiler;

import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.compiler.form.StoreTaps;
import merit.compiler.program.Assembly;
import merit.compiler.tiling.Plan;
import merit.ref.contract.Feature;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;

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
              "  %3d  %-7s %s <- %s, %s, %s, s %s%s\n",
              pc,
              i.opcode(),
              i.dest() == Isa.ZERO ? "-" : operand(i, i.dest()),
              operand(i, i.a()),
              operand(i, i.b()),
              operand(i, i.c()),
              i.byLane() ? "shift" : i.shift(),
              notes(i)));
    }
    int loops = plan.kernel().product().loops();
    if (assembly.prologueLength() > 0) {
      text.append(
          "  The first "
              + assembly.prologueLength()
              + " are the prologue, which runs only when a step begins or an index that it uses moves.\n");
    }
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
              + operand(i, i.restartFrom())
              + " at the first "
              + indices(slot -> (mask >> slot & 1) != 0);
    }
    if (i.stores()) {
      int number = i.store().number() - 1;
      long offset = plan.form().stores().taps().get(i.store().tap()).offset();
      StoreTaps.Group group = plan.stores().get(number).group();
      notes += "; stores " + group.access().tensor().name();
      notes += offset < group.halves() ? "" : "[+" + offset / group.halves() + "]";
      notes += i.store().upper() ? ", upper half" : assembly.storeNotes(number);
    }
    return notes;
  }

  private String operand(Instruction instruction, int code) {
    if (code >= Isa.READ) {
      int tap = instruction.reads().get((code - Isa.READ) / Layout.CHANNELS_PER_PIPELINE).tap();
      return plan.reads().stream()
          .filter(read -> plan.tiling().channel(read.group()) == code - Isa.READ)
          .map(read -> read.access().tensor().name() + (tap == 0 ? "[]" : "[+" + tap + "]"))
          .collect(Collectors.joining());
    } else if (code >= Isa.INDEX) {
      return indices(slot -> slot == code - Isa.INDEX);
    } else if (code == Isa.LANE_SHIFT) {
      return "shift";
    }
    return code < Isa.REGISTER_CODES
        ? (code < plan.build().get(Feature.REGISTERS) ? "r" : "spill") + code
        : code == Isa.ZERO ? "0" : String.valueOf(instruction.immediate());
  }

  private String indices(IntPredicate slots) {
    return IntStream.range(0, plan.tiling().indices())
        .filter(index -> slots.test(plan.tiling().slot(index)))
        .mapToObj(index -> plan.kernel().indices().get(index).name())
        .collect(Collectors.joining(", "));
  }
}
