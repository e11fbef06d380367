package merit.gen.tau.write;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Line;
import merit.gen.link.StoreHeader;
import merit.gen.link.Widths;
import merit.hdl.blocks.Butterfly;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;

/**
 * Gathers a warp's results into bus lines with strobes, one line a cycle. Lanes whose words are
 * neighbours in DRAM form a run; a window of lanes slides over each run and is rotated into place.
 */
public final class WritePipeline extends Component {
  private static final int WARPS = 2;

  private static final class Results extends Bundle {
    final List<Sig> words;

    Results(BuildConfig build) {
      words = fields("word", build.lanes(), Widths.HALF, "The warp's units.");
    }
  }

  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  public final Sig busy = output("busy", 1, "Some result has not left.");
  public final Sig resultValid =
      input("resultValid", 1, "The oldest booked warp's results arrive.");
  public final List<Sig> result;
  public final Stream<StoreHeader> header;
  public final Stream<Line> lines;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  public WritePipeline(BuildConfig build) {
    super("WritePipeline", "Gathers the lanes' results into bus lines.");
    this.build = build;
    result = inputs("result", build.lanes(), Widths.HALF, "Their units.");
    header = input("header", new Stream<>(new StoreHeader(build)));
    lines = output("lines", new Stream<>(new Line(build)));
  }

  @Override
  protected void build() {
    int laneBits = build.laneBits();
    int wordBits = log2(build.lineWords());
    Fifo<StoreHeader> headers = Fifo.of("headers", WARPS, () -> new StoreHeader(build));
    Fifo<Results> results = Fifo.of("results", WARPS, () -> new Results(build));
    Fifo<Line> gathered = Fifo.of("gathered", 2, () -> new Line(build));
    headers.push.set(header);
    results.push.valid.set(resultValid);
    connect(results.push.data.words, result);
    check(
        "results_have_room",
        resultValid.not().or(results.push.ready),
        "results came with no room booked");
    StoreHeader warp = headers.pop.data;

    Sig active = reg("active", 1, 0);
    Sig runAddress = reg("runAddress", Layout.ADDRESS_BITS);
    Sig runLane = reg("runLane", laneBits);
    // Words from the start of the run's first line to the start of the current one.
    Sig passed = reg("passed", Math.max(laneBits, wordBits) + 2);

    Sig runMask = ofStore("runMask", warp.store, StoreFields::runMask, laneBits);
    Sig skipped = runAddress.resize(wordBits);
    Sig wordsToEnd =
        named("wordsToEnd", runMask.resize(passed.width()).plus(skipped).plus(1).minus(passed));
    Sig endsRun = named("endsRun", wordsToEnd.below(build.lineWords() + 1));
    Sig runEnd = named("runEnd", runLane.or(runMask));
    Sig endsWarp =
        named(
            "endsWarp",
            endsRun.and(
                runEnd.is(ofStore("lastLane", warp.store, StoreFields::lastLane, laneBits))));
    Sig emit = named("emit", active.and(results.pop.valid).and(gathered.push.ready));
    List<Sig> steps =
        each(
            laneBits,
            bit ->
                ofStore(
                    "runStep" + bit, warp.store, s -> s.runStep().get(bit), runAddress.width()));
    Sig step = select("runStep", named("risingLaneBit", lowestSet(runEnd.not())), steps);
    Sig bytes = ofStore("tensorAddress", warp.store, StoreFields::address, Layout.ADDRESS_BITS);
    Sig base = mux(ofStore("narrow", warp.store, StoreFields::narrow, 1), bytes, bytes.from(1));

    when(emit, () -> passed.set(passed.plus(build.lineWords())));
    when(
        active.not().or(emit.and(endsRun)),
        () -> {
          active.set(mux(active, endsWarp.not(), headers.pop.valid));
          runAddress.set(mux(active, runAddress, base).plus(mux(active, step, warp.offset)));
          runLane.set(runEnd.plus(1).onlyIf(active));
          passed.set(0);
        });
    headers.pop.ready.set(emit.and(endsWarp));
    results.pop.ready.set(headers.pop.ready);

    Sig firstLane = named("firstLane", runLane.plus(passed).minus(skipped).resize(laneBits));
    List<Sig> window = window(results.pop.data.words, liveUnits(warp), firstLane);
    List<Sig> line = each(build.lineWords(), w -> window.get(w % window.size()));
    Sig inRun =
        lowMask(wordsToEnd, line.size()).andNot(lowMask(skipped, line.size()).onlyIf(passed.is(0)));
    Sig strobes = named("strobes", pack(line.stream().map(Sig::msb).toList()).and(inRun));
    gathered.push.valid.set(emit.and(strobes.any()));
    gathered.push.data.address.set(runAddress.from(wordBits).plus(passed.from(wordBits)));
    gathered.push.data.strobes.set(strobes);
    gathered.push.data.store.set(warp.store);
    connect(gathered.push.data.data, line.stream().map(word -> word.resize(Widths.HALF)).toList());
    lines.set(gathered.pop);
    busy.set(headers.pop.valid.or(gathered.pop.valid));
  }

  /** In a 32-bit store, each lane of one half of the warp has two units. */
  private Sig liveUnits(StoreHeader warp) {
    Sig half = select("halfOfLanes", warp.upper, warp.lanes.split(build.lanes() / 2));
    Sig doubled = pack(half.split(1).stream().map(lane -> lane.repeat(2)).toList());
    return named(
        "liveUnits", mux(ofStore("wide", warp.store, StoreFields::wide, 1), doubled, warp.lanes));
  }

  /** The words of consecutive lanes from {@code first} on, each below its lane's valid bit. */
  private List<Sig> window(List<Sig> words, Sig valid, Sig first) {
    int size = build.windowLanes();
    int rows = build.lanes() / size;
    Sig rotation = first.resize(log2(size));
    List<Sig> columns = new ArrayList<>();
    for (int c = 0; c < size; c++) {
      int column = c;
      List<Sig> lanes =
          each(rows, r -> concat(valid.bit(r * size + column), words.get(r * size + column)));
      columns.add(
          rows == 1 ? lanes.get(0) : select("column" + column, row(first, column, size), lanes));
    }
    return Butterfly.rotate("shuffle", columns, rotation);
  }

  /** A column left of the first lane belongs to the next row. */
  private static Sig row(Sig first, int column, int size) {
    return named("row" + column, first.plus(size - 1L - column).from(log2(size)));
  }

  private Sig ofStore(String name, Sig store, Function<StoreFields, Field> field, int bits) {
    return fields.ofStore(name, build, store, field, bits);
  }
}
