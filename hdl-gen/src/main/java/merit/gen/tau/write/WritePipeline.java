package merit.gen.tau.write;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.gen.link.Chunk;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.StoreHeader;
import merit.gen.link.Widths;
import merit.hdl.blocks.Fifo;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;

/**
 * Collects a batch of warps' results, and then sends them in the order of the memory, a chunk a
 * cycle. That interleaves up to four taps, and joins the short runs of neighbouring warps.
 */
public final class WritePipeline extends Component {
  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  public final Sig busy = output("busy", 1, "Some closed batch has not left.");
  public final Sig resultValid =
      input("resultValid", 1, "The oldest booked warp's results arrive.");
  public final List<Sig> result;
  public final Stream<StoreHeader> header;
  public final Stream<Chunk> chunks;

  private final BuildConfig build;

  public WritePipeline(BuildConfig build) {
    super("WritePipeline", "Sorts the lanes' results into the order of the memory.");
    this.build = build;
    result = inputs("result", build.lanes(), Widths.HALF, "Their units.");
    header = input("header", new Stream<>(new StoreHeader(build)));
    chunks = output("chunks", new Stream<>(new Chunk(build)));
  }

  @Override
  protected void build() {
    boolean dualPort = build.sram() == BuildConfig.Sram.DUAL;
    ResultPlacer placer = instance("placer", () -> new ResultPlacer(build));
    BatchWalker walker = instance("walker", () -> new BatchWalker(build));
    ResultBuffer buffer = instance("buffer", () -> new ResultBuffer(build));
    int headerBits = Layout.OFFSET_BITS + build.lanes();
    Sram headers =
        instance("headers", () -> new Sram(build.get(Feature.WRITE_ROWS), headerBits, dualPort));
    Fifo<Chunk> gathered = Fifo.of("gathered", 2, () -> new Chunk(build));

    placer.descriptor.set(descriptor);
    placer.header.set(header);
    placer.resultValid.set(resultValid);
    walker.descriptor.set(descriptor);
    walker.completes.set(placer.completes);
    for (int half = 0; half < placer.batches.size(); half++) {
      walker.batches.get(half).set(placer.batches.get(half));
    }

    // A pick that cannot leave is read again, since an SRAM does not keep its data.
    Sig holding = reg("holding", 1, 0);
    Pick held = gated(reg("held", new Pick(build)));
    Pick next = walker.pick.data;
    Sig fresh = reg("fresh", 1, 0);
    Sig leaves = named("leaves", fresh.and(gathered.push.ready));
    Sig vacant = named("vacant", holding.not().or(leaves));
    Sig portFree = dualPort ? constant(1, 1) : resultValid.or(placer.placed).not();
    Sig read = named("read", walker.pick.valid.or(vacant.not()).and(portFree));
    Sig row = named("readRow", mux(vacant, next.row, held.row));
    walker.pick.ready.set(vacant);
    when(vacant, () -> holding.set(walker.pick.valid));
    when(walker.pick.fire(), () -> held.set(next));
    fresh.set(read);
    placer.freed.set(leaves.and(held.endsBatch));

    buffer.write.set(resultValid);
    buffer.writeRow.set(placer.resultRow);
    connect(buffer.results, result);
    buffer.read.set(read);
    buffer.readRow.set(row);
    buffer.lastUnit.set(mux(vacant, next.lastUnit, held.lastUnit));
    buffer.quarter.set(quarter(named("readLane", mux(vacant, next.lane, held.lane))));
    headers.access(read, row, placer.placed, placer.headerRow, concat(placer.lanes, placer.offset));

    Chunk chunk = gathered.push.data;
    chunk.store.set(held.store);
    chunk.endsBatch.set(held.endsBatch);
    chunk.offset.set(held.offset.plus(headers.readData.resize(Layout.OFFSET_BITS)));
    connect(chunk.data, gather("unit", held, buffer.words, buffer.words));
    chunk.strobes.set(strobes(held, headers.readData.from(Layout.OFFSET_BITS)));
    gathered.push.valid.set(fresh.and(chunk.strobes.any().or(held.endsBatch)));
    chunks.set(gathered.pop);
    busy.set(placer.busy.or(gathered.pop.valid));
  }

  private Sig quarter(Sig lane) {
    return lane.from(build.laneBits() - log2(ResultBuffer.BANKS));
  }

  private Sig strobes(Pick pick, Sig inside) {
    Sig picked =
        pack(
            each(
                build.lanes(),
                n -> constant(n, pick.lane.width()).andNot(pick.laneMask).is(pick.lane)));
    Sig live = named("live", picked.and(inside));
    Sig ofQuarter =
        select("liveInQuarter", quarter(pick.lane), live.split(build.lanes() / ResultBuffer.BANKS));
    Sig ofRows =
        named(
            "liveInRows",
            pack(
                each(
                    ResultBuffer.BANKS,
                    r ->
                        ofQuarter.onlyIf(
                            r == 0 ? constant(1, 1) : pick.lastPresent.below(r).not()))));
    List<Sig> all = gather("strobe", pick, live.split(1), ofRows.split(1));
    Sig used =
        select(
            "usedUnits",
            pick.lastUnit,
            each(
                ResultBuffer.BANKS,
                n -> constant((1L << ((n + 1) * build.chunkLanes(n + 1))) - 1, all.size())));
    return mux(pick.joins, ofRows.resize(all.size()), pack(all).and(used));
  }

  /** The chunk's units: neighbouring lanes of one row, or each lane's unit from row after row. */
  private List<Sig> gather(String name, Pick pick, List<Sig> row, List<Sig> quarters) {
    int size = build.lanes() / ResultBuffer.BANKS;
    Sig chosen = named(name + "_way", pick.lastUnit.onlyIf(pick.joins.not()));
    Map<String, List<Sig>> windows = new HashMap<>();
    List<List<Sig>> ways =
        new ArrayList<>(
            List.of(window(name, pick.lane.onlyIf(pick.joins.not()), row, build.windowLanes())));
    for (int units = 2; units <= ResultBuffer.BANKS; units++) {
      int lanes = build.chunkLanes(units);
      List<Sig> way = new ArrayList<>(ways.get(0));
      for (int place = 0; place < units * lanes; place++) {
        List<Sig> ofRow = quarters.subList(place % units * size, (place % units + 1) * size);
        List<Sig> near =
            windows.computeIfAbsent(
                name + "_row" + place % units + "_of" + lanes,
                key -> window(key, pick.lane, ofRow, lanes));
        way.set(place, near.get(place / units));
      }
      ways.add(way);
    }
    return each(
        build.windowLanes(),
        p -> select(name + p, chosen, ways.stream().map(way -> way.get(p)).toList()));
  }

  /** The aligned group of that many words in which a lane lies. */
  private static List<Sig> window(String name, Sig lane, List<Sig> words, int size) {
    if (size == words.size()) {
      return words;
    }
    Sig number = lane.bits(log2(size), log2(words.size() / size));
    int width = words.get(0).width();
    List<Sig> groups =
        each(words.size() / size, g -> pack(words.subList(g * size, (g + 1) * size)));
    return select(name + "_window", number, groups).split(width);
  }
}
