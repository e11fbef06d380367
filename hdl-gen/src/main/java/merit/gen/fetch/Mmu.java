package merit.gen.fetch;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;

import merit.gen.link.Chunk;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.FootprintLink;
import merit.gen.link.Piece;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/**
 * The part of the MERIT MMU that all TAUs share: everything between the AXI4 master and their read
 * and write pipelines. There is one bus, so one address generator keeps it full, and a tile that
 * several TAUs need crosses it once.
 */
public final class Mmu extends Component {
  /** Runs in flight; short runs need this many to cover the memory's latency. */
  private static final int RUNS = 32;

  private static final int TILES = 4;

  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  public final Sig halt = input("halt", 1, "Start nothing new on the bus.");
  public final Sig flush = input("flush", 1, "No more chunks will come.");
  public final Sig idle = output("idle", 1, "No transaction is in flight.");
  public final Sig readError = output("readError", 1, "A pulse: a read got an error response.");
  public final Sig writeError = output("writeError", 1, "A pulse: a write did.");
  public final FootprintLink footprint;
  public final Sig pieceValid;
  public final Piece piece;
  public final Stream<Chunk> chunks;
  public final Axi4.Read read;
  public final Axi4.Write write;

  private final BuildConfig build;

  public Mmu(BuildConfig build) {
    super("Mmu", "Fetches and pads tiles for the TAUs, and writes their results, over AXI4.");
    this.build = build;
    footprint = input("footprint", new FootprintLink(build));
    pieceValid = output("pieceValid", build.taus(), "The TAUs that get the piece.");
    piece = output("piece", new Piece(build));
    chunks = input("chunks", new Stream<>(new Chunk(build)));
    read = output("m_axi", new Axi4.Read(build.axiBits()));
    write = output("m_axi", new Axi4.Write(build.axiBits()));
  }

  @Override
  protected void build() {
    RunWalker walker = instance("walker", () -> new RunWalker(build));
    Fifo<RunShape> shapes = Fifo.of("shapes", TILES, () -> new RunShape(build));
    Fifo<Run> runs = Fifo.of("runs", RUNS, () -> new Run(build));
    Fifo<LineRange> ranges = Fifo.of("ranges", 2, () -> new LineRange(build));
    AxiReader reader = instance("reader", () -> new AxiReader(build));
    Padder padder = instance("padder", () -> new Padder(build));
    Collector collector = instance("collector", () -> new Collector(build));
    Narrower narrower = instance("narrower", () -> new Narrower(build));
    AxiWriter writer = instance("writer", () -> new AxiWriter(build));

    walker.footprint.set(footprint);
    shapes.push.set(walker.shape);
    runs.push.set(walker.run);
    ranges.push.set(walker.lines);
    reader.lines.set(ranges.pop);
    padder.shape.set(shapes.pop);
    padder.run.set(runs.pop);
    padder.beats.set(reader.beats);
    padder.descriptor.set(descriptor);
    collector.segment.set(padder.segment);
    pieceValid.set(collector.pieceValid);
    piece.set(collector.piece);
    narrower.descriptor.set(descriptor);
    narrower.results.set(chunks);
    writer.bytes.set(narrower.bytes);

    read.set(reader.axi);
    write.set(writer.axi);
    reader.halt.set(halt);
    writer.halt.set(halt);
    writer.flush.set(flush);
    idle.set(reader.idle.and(writer.idle));
    readError.set(reader.error);
    writeError.set(writer.error);
  }
}
