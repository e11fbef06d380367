package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import merit.ref.kernel.Limits;

/** The SIMD array: the ALUs, their partial-sum SRAM and the lookup units that they share. */
final class Lanes extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig launch = input("launch", 1);
  final Sig mustWait = output("mustWait", 1);

  /** A stored result leaves four cycles after its launch. */
  final Sig resultValid = output("resultValid", 1);

  final List<Sig> result;
  final Operation operation;
  final List<Sig> read0;
  final List<Sig> read1;

  private final BuildConfig build;

  Lanes(BuildConfig build) {
    super("Lanes", "The ALUs, the partial-sum SRAM and the lookup tables.");
    this.build = build;
    result = outputs("result", build.lanes(), 16);
    operation = input("operation", new Operation(build));
    read0 = inputs("read0_", build.lanes(), 16);
    read1 = inputs("read1_", build.lanes(), 16);
  }

  @Override
  protected void build() {
    int bits = build.accBits();
    LaneDriver driver = instance("driver", () -> new LaneDriver(build));
    List<Alu> alus = each(build.lanes(), n -> instance("alu" + n, () -> new Alu(build)));
    driver.descriptor.set(descriptor);
    driver.launch.set(launch);
    driver.operation.set(operation);
    mustWait.set(driver.mustWait);
    resultValid.set(driver.store);

    Sig laneShift = delayed("operand_laneShift", operation.laneShift);
    Sig laneMask = delayed("operand_laneMask", lowMask(operation.laneBits, build.laneBits()));
    for (int n = 0; n < alus.size(); n++) {
      Alu alu = alus.get(n);
      alu.control.set(driver.control);
      alu.read0.set(read0.get(n));
      alu.read1.set(read1.get(n));
      alu.laneIndex.set(constant(n, build.laneBits()).shiftRight(laneShift).and(laneMask));
      result.get(n).set(saturate(alu.result).onlyIf(driver.relu.and(alu.result.msb()).not()));

      Sram psums = instance("psums" + n, () -> new Sram(build.psumRows(), bits, false));
      psums.access(
          driver.psumRead, driver.psumReadRow, driver.psumWrite, driver.psumWriteRow, alu.result);
      alu.psum.set(psums.readData);
    }
    shareLookupUnits(alus);
  }

  private static Sig saturate(Sig value) {
    if (value.width() == 16) {
      return value;
    }
    Sig fits = value.from(15).is(0).or(value.from(15).is(-1));
    Sig limit = mux(value.msb(), constant(Short.MIN_VALUE, 16), constant(Short.MAX_VALUE, 16));
    return mux(fits, value.resize(16), limit);
  }

  /** In phase g, group g hands its x to the units; three phases later it takes their answer. */
  private void shareLookupUnits(List<Alu> alus) {
    int groups = Isa.LOOKUP_GROUPS;
    int units = alus.size() / groups;
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    Sig looking = named("looking", launch.and(operation.isLookup()));
    Sig enable = delayedStrobe("operand_lookup", looking);
    Sig second = held("operand_secondTable", looking, operation.is(Opcode.LOOKUP1));
    Sig shift =
        held("operand_lookupShift", looking, operation.shift.resize(bitsFor(Limits.LOOKUP_SHIFT)));
    Sig asking = held("operand_askingGroup", looking, operation.phase.resize(log2(groups)));
    Sig useRise =
        delayed(
            "operand_useRise",
            pack(each(groups, g -> looking.and(operation.phase.is(Isa.LOOKUP_LATENCY + g)))));
    Sig useEntry = delayed("accumulate_useEntry", delayed("combine_useEntry", useRise));
    List<Sig> table =
        each(
            Limits.MAX_TABLE_ENTRIES,
            e ->
                named(
                    "entry" + e,
                    mux(
                        second,
                        fields.get(Layout.tableEntry(1, e)),
                        fields.get(Layout.tableEntry(0, e)))));

    for (int u = 0; u < units; u++) {
      int first = u;
      List<Alu> served = each(groups, g -> alus.get(g * units + first));
      LookupUnit unit = instance("lookup" + u, () -> new LookupUnit(build));
      unit.enable.set(enable);
      unit.shift.set(shift);
      connect(unit.table, table);
      unit.x.set(select("lookupX" + u, asking, served.stream().map(alu -> alu.operandB).toList()));
      for (int g = 0; g < groups; g++) {
        Alu alu = served.get(g);
        alu.useRise.set(useRise.bit(g));
        alu.rise.set(unit.rise);
        alu.fraction.set(unit.fraction);
        alu.useEntry.set(useEntry.bit(g));
        alu.entry.set(unit.entry);
      }
    }
  }
}
