package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Sig;
import merit.hdl.core.Stages;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Field;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import merit.ref.kernel.Limits;

/**
 * The lookup units, and the turns that the lanes take at them. In phase g, group g hands its x to
 * the units; three phases later it takes their answer. It is not a module.
 */
final class SharedLookups {
  private static final int GROUPS = LaneStage.LOOKUP_GROUPS;

  private SharedLookups() {}

  static void add(
      BuildConfig build,
      DescriptorWrite descriptor,
      Sig launch,
      Phase phase,
      List<LookupPort> lanes) {
    Stages<LaneStage> stages = new Stages<>(List.of(LaneStage.values()));
    Operation op = phase.operation;
    Sig looking = named("looking", launch.and(op.has(Opcode::isLookup)));
    Sig enable = stages.carryStrobe("lookup", looking, LaneStage.OPERAND);
    Sig unfinished = reg("lookupUnfinished", 1, 0);
    when(looking, () -> unfinished.set(phase.number.isNot(Opcode.LOOKUP0.cycles() - 1L)));
    Sig table = held("operand_table", looking, op.opcode.is(Opcode.LOOKUP1.code()));
    Sig shift = held("operand_lookupShift", looking, op.shift.resize(bitsFor(Limits.LOOKUP_SHIFT)));
    Sig asking = held("operand_askingGroup", looking, phase.number.resize(log2(GROUPS)));
    Sig turn = pack(each(GROUPS, g -> looking.and(phase.number.is(LaneStage.LOOKUP_LATENCY + g))));
    Sig useRise = stages.carry("useRise", turn, LaneStage.OPERAND);
    Sig useEntry = stages.carry("useEntry", turn, LaneStage.ACCUMULATE);
    List<Field> sizes = Layout.LAST_ENTRY.subList(0, build.get(Feature.TABLES));
    Sig lastEntry = select("lastEntry", table, new DescriptorCopy(descriptor).get(sizes));

    int units = lanes.size() / GROUPS;
    for (int u = 0; u < units; u++) {
      int first = u;
      List<LookupPort> served = each(GROUPS, g -> lanes.get(g * units + first));
      LookupUnit unit = instance("lookup" + u, () -> new LookupUnit(build));
      unit.descriptor.set(descriptor);
      unit.enable.set(enable);
      unit.active.set(unfinished);
      unit.table.set(table);
      unit.lastEntry.set(lastEntry);
      unit.shift.set(shift);
      unit.x.set(select("lookupX" + u, asking, served.stream().map(lane -> lane.x).toList()));
      for (int g = 0; g < GROUPS; g++) {
        LookupPort lane = served.get(g);
        lane.useRise.set(useRise.bit(g));
        lane.rise.set(unit.rise);
        lane.fraction.set(unit.fraction);
        lane.useEntry.set(useEntry.bit(g));
        lane.entry.set(unit.entry);
      }
    }
  }
}
