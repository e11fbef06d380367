package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.ReadData;
import merit.gen.link.Widths;
import merit.gen.tau.dense.DotArray;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stages;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;

/**
 * The SIMD array: the ALUs, their partial-sum SRAM, and the dense products and tables that they
 * share.
 */
final class Lanes extends Component {
  private static final int HALF = Widths.HALF;

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig launch = input("launch", 1, "The phase launches.");
  final Sig mustWait = output("mustWait", 1, "It may not launch in this cycle.");
  final Sig slipsIn = output("slipsIn", 1, "A pass of a store's rescale takes this cycle.");
  final Sig resultValid = output("resultValid", 1, "The results of a store leave.");
  final List<Sig> result;
  final Phase phase;
  final List<ReadData> reads;

  private final Stages<LaneStage> stages = new Stages<>(List.of(LaneStage.values()));
  private final BuildConfig build;

  Lanes(BuildConfig build) {
    super("Lanes", "The ALUs, the partial-sum SRAM, the dense products and the lookup tables.");
    this.build = build;
    result =
        outputs(
            "result",
            build.lanes(),
            HALF,
            "Each lane's result saturated, or a half of a 32-bit one.");
    phase = input("next", new Phase(build));
    reads = each(Layout.PIPELINES, p -> input("read" + p, new ReadData(build, p)));
  }

  @Override
  protected void build() {
    Operation op = phase.operation;
    LaneDriver driver = instance("driver", () -> new LaneDriver(build));
    List<Alu> alus = each(build.lanes(), n -> instance("alu" + n, () -> new Alu(build)));
    driver.descriptor.set(descriptor);
    driver.launch.set(launch);
    driver.phase.set(phase);
    mustWait.set(driver.mustWait);
    slipsIn.set(driver.slipsIn);
    resultValid.set(driver.retire.stores);

    List<Sig> formats =
        each(reads.size(), p -> stages.carry("format" + p, op.format.get(p), LaneStage.OPERAND));
    List<ElementPicker> pickers = each(reads.size(), p -> picker(p, formats.get(p)));
    Sig laneShift = stages.carry("laneShift", op.laneShift, LaneStage.OPERAND);
    Sig laneMask =
        stages.carry("laneMask", lowMask(op.laneBits, build.laneBits()), LaneStage.OPERAND);
    for (int n = 0; n < alus.size(); n++) {
      int lane = n;
      Alu alu = alus.get(n);
      alu.control.set(driver.control);
      connect(alu.read, pickers.stream().map(picker -> picker.elements.get(lane)).toList());
      alu.laneIndex.set(constant(n, build.laneBits()).shiftRight(laneShift).and(laneMask));

      Sram psums = instance("psums" + n, () -> new Sram(build.psumRows(), build.accBits(), false));
      psums.access(
          driver.psumRead,
          driver.psumReadRow,
          driver.retire.saves,
          driver.retire.psumRow,
          alu.result);
      alu.psum.set(psums.readData);
    }
    connect(
        result, named("stored", each(alus.size(), n -> stored(alus.get(n).result, driver.retire))));
    if (build.accBits() == HALF) {
      ignore(driver.retire.wide);
    }
    if (build.has(Feature.TABLES)) {
      SharedLookups.add(
          build,
          descriptor,
          launch,
          phase,
          alus.stream().map(alu -> alu.lookup.orElseThrow()).toList());
    }
    if (build.isDense()) {
      connect(alus.stream().map(alu -> alu.dot.orElseThrow()).toList(), dotProducts(formats));
    }
  }

  private ElementPicker picker(int pipeline, Sig format) {
    ElementPicker picker = instance("picker" + pipeline, () -> new ElementPicker(build, pipeline));
    picker.format.set(format);
    picker.data.set(reads.get(pipeline));
    return picker;
  }

  private List<Sig> dotProducts(List<Sig> formats) {
    Operation op = phase.operation;
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    DotArray array = instance("dotArray", () -> new DotArray(build));
    Sig pastLast =
        constant(-2, build.terms()).shiftLeft(fields.get(Layout.LAST_TERM, log2(build.terms())));
    Sig terms =
        pastLast
            .onlyIf(op.endsLoop)
            .not()
            .onlyIf(launch.and(op.combines(Opcode.Combine.DOT_PRODUCT)));
    array.terms.set(stages.carryStrobe("terms", terms, LaneStage.OPERAND));
    array.signed.set(
        pack(formats.stream().map(format -> format.bit(log2(Isa.UNSIGNED)).not()).toList())
            .onlyIf(array.terms.bit(0)));
    array.byColumn.set(fields.get(Layout.BY_COLUMN));
    array.transposed.set(fields.get(Layout.TRANSPOSED));
    for (int p = 0; p < reads.size(); p++) {
      Sig rows = array.rows.get(p);
      rows.set(pack(reads.get(p).words).resize(rows.width()));
    }
    return array.sums;
  }

  /** The value saturated, or for a 32-bit store one of its halves. */
  private static Sig stored(Sig value, LaneDriver.Retire how) {
    Sig high = (value.width() == HALF ? value.msb() : value.from(HALF)).resizeSigned(HALF);
    Sig half = mux(how.upper, high, value.resize(HALF));
    if (value.width() == HALF) {
      return half;
    }
    Sig fits = value.from(HALF - 1).is(0).or(value.from(HALF - 1).is(-1));
    Sig limit = mux(value.msb(), constant(Short.MIN_VALUE, HALF), constant(Short.MAX_VALUE, HALF));
    return mux(fits.or(how.wide), half, limit);
  }
}
