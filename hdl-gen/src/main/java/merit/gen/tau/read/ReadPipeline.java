package merit.gen.tau.read;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.pack;
import static merit.hdl.core.Logic.shifted;

import java.util.List;
import java.util.function.Function;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Piece;
import merit.gen.link.ReadPort;
import merit.hdl.blocks.Butterfly;
import merit.hdl.blocks.Omega;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;

/**
 * A buffer of tiles for two read channels. Pieces go in through the omega stages; one word per lane
 * comes out each cycle through the read butterfly.
 */
public final class ReadPipeline extends Component {
  private static final int CHANNELS = Layout.CHANNELS_PER_PIPELINE;

  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  public final Sig tileGrant =
      output("tileGrant", CHANNELS, "A pulse for each channel: there is room for another tile.");
  public final Sig pieceValid = input("pieceValid", 1, "The piece is for this TAU.");
  public final Piece piece;
  public final ReadPort port;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;
  private final int number;
  private final int rows;

  public ReadPipeline(BuildConfig build, int number) {
    super("ReadPipeline" + number, "Buffers the tiles of two read channels and feeds the lanes.");
    this.build = build;
    this.number = number;
    rows = build.readRows(number);
    piece = input("piece", new Piece(build));
    port = input("port", new ReadPort(build, number));
  }

  @Override
  protected void build() {
    List<TileAllocator> allocators = each(CHANNELS, this::allocator);
    Banks banks = instance("banks", () -> new Banks(build, number));
    tileGrant.set(pack(allocators.stream().map(a -> a.grant).toList()));
    port.available.set(pack(allocators.stream().map(a -> a.available).toList()));
    fill(allocators, banks);
    read(allocators, banks);
  }

  private TileAllocator allocator(int channel) {
    TileAllocator allocator = instance("allocator" + channel, () -> new TileAllocator(log2(rows)));
    allocator.tiles.set(fields.get(channel(channel).tiles()));
    allocator.firstRow.set(fields.get(channel(channel).firstRow(), log2(rows)));
    allocator.tileRows.set(fields.get(channel(channel).tileRows(), log2(rows)));
    allocator.consume.set(port.consume.bit(channel));
    allocator.free.set(port.free.bit(channel));
    return allocator;
  }

  private void fill(List<TileAllocator> allocators, Banks banks) {
    int lanes = build.lanes();
    Sig channel = piece.channel.bit(0);
    Sig mine = named("mine", pieceValid.and(piece.channel.bit(1).is(number)));
    Sig filled = named("filled", oneHot(channel, CHANNELS).onlyIf(mine.and(piece.commit)));
    Sig tileRow = select("fillTileRow", channel, allocators.stream().map(a -> a.fillRow).toList());

    Sig address = named("pieceAddress", shifted(piece.part, log2(build.pieceBytes())));
    Sig positions = positions(address);
    Sig row = named("pieceRow", tileRow.plus(address.bits(log2(rowBytes()), log2(rows))));
    Sig hash = hash("pieceHash", channel);
    Sig flip = named("pieceFlip", row.resize(build.maxHash()).and(lowMask(hash, build.maxHash())));
    List<Sig> words = delayed("collected_words", piece.data).split(wordBits());
    Sig commit = delayedStrobe("collected_commit", filled);
    Sig written = delayedStrobe("written_commit", commit);

    Omega omega =
        instance("omega", () -> new Omega(words.size(), lanes, wordBits(), build.maxHash()));
    connect(omega.in, words);
    omega.flip.set(held("collected_flip", mine, flip));
    omega.hash.set(held("collected_hash", mine, hash));
    connect(banks.fillData, omega.out);

    Sig strobes = Omega.shuffleBits("strobes", positions, flip, hash);
    banks.nextFill.set(strobes.onlyIf(mine));
    banks.fillRow.set(delayed("collected_row", row));
    banks.flush.set(commit.any());
    for (int c = 0; c < CHANNELS; c++) {
      allocators.get(c).filled.set(filled.bit(c));
      allocators.get(c).commit.set(written.bit(c));
    }
  }

  /** The places in its row of the words that hold a new byte of the piece. */
  private Sig positions(Sig address) {
    int bytes = build.bankBytes(number);
    int words = build.pieceBytes() / bytes;
    Sig inPiece =
        named(
            "inPiece",
            pack(
                each(
                    words,
                    w ->
                        constant((long) w * bytes, piece.to.width())
                            .below(piece.to)
                            .and(
                                w == words - 1
                                    ? constant(1, 1)
                                    : piece.from.below((w + 1L) * bytes)))));
    if (words == 1) {
      ignore(piece.from);
    }
    int pieces = build.lanes() / words;
    if (pieces == 1) {
      return inPiece;
    }
    Sig place = address.bits(log2(build.pieceBytes()), log2(pieces));
    return named("positions", pack(each(pieces, p -> inPiece.onlyIf(place.is(p)))));
  }

  private int wordBits() {
    return Byte.SIZE * build.bankBytes(number);
  }

  private int rowBytes() {
    return build.lanes() * build.bankBytes(number);
  }

  private void read(List<TileAllocator> allocators, Banks banks) {
    BankSelector selector = instance("selector", () -> new BankSelector(build, number));
    Sig tileRow =
        select("readTileRow", port.channel, allocators.stream().map(a -> a.readRow).toList());
    Sig offset = port.offset;
    selector.advance.set(port.advance);
    selector.valid.set(port.valid);
    selector.address.set(
        concat(offset.from(log2(rowBytes())).plus(tileRow), offset.resize(log2(rowBytes()))));
    selector.hash.set(hash("readHash", port.channel));
    connect(
        selector.laneStride,
        each(
            build.laneBits(),
            bit ->
                ofChannel(
                    "laneStride" + bit,
                    port.channel,
                    r -> r.laneStride().get(bit),
                    offset.width())));

    banks.wanted.set(selector.wanted);
    connect(banks.readRow, selector.row);
    banks.launch.set(port.advance);
    port.steal.set(banks.steal);

    Butterfly butterfly = instance("butterfly", () -> new Butterfly(build.lanes(), wordBits()));
    connect(butterfly.in, banks.readData);
    connect(butterfly.swap, delayed("launched_swap", pack(selector.swap)).split(build.lanes()));
    connect(port.data.words, butterfly.out);
    connect(
        port.data.byteBit,
        delayed("launched_byteBit", pack(selector.byteBit)).split(build.lanes()));
  }

  private Sig hash(String name, Sig channel) {
    return ofChannel(name, channel, ReadFields::hash, bitsFor(build.maxHash()));
  }

  private Sig ofChannel(String name, Sig channel, Function<ReadFields, Field> field, int bits) {
    return select(name, channel, each(CHANNELS, c -> fields.get(field.apply(channel(c)), bits)));
  }

  private ReadFields channel(int channel) {
    return Layout.READS.get(number * CHANNELS + channel);
  }
}
