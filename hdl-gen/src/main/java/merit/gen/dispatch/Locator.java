package merit.gen.dispatch;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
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
import static merit.hdl.core.Logic.oneHot;

import java.util.ArrayList;
import java.util.List;
import merit.gen.link.DescriptorArray;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.FootprintLink;
import merit.gen.link.Widths;
import merit.hdl.blocks.RegisterFile;
import merit.hdl.blocks.WideMultiplier;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;
import merit.ref.contract.Terms;

/**
 * Applies an access's MERIT transform to a tile's origin, with one multiplier and one term a cycle.
 * That gives a store's address, or a read's corner. For a read it then waits for room, and goes
 * through the dimensions: each is cut at the tensor's edges and moves the address.
 */
final class Locator extends Component {
  private static final int TARGET_BITS = Terms.target(0, 0).width();

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig valid = input("valid", 1, "There is a job. All its inputs hold until it is done.");
  final Sig access = input("job", TARGET_BITS, "Its read channel, or 4 + its store.");
  final Sig empty = input("empty", 1, "No TAU will read the tile.");
  final Sig done = output("done", 1, "The job ends. A store's offset is the footprint's address.");
  final Sig wantsRoom = output("wantsRoom", 1, "The job is a read, and has begun.");
  final Sig granted = input("granted", 1, "Its TAUs have room.");
  final List<Sig> origin;
  final Sig taus;
  final FootprintLink footprint;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  Locator(BuildConfig build) {
    super(
        "Locator",
        "Finds where a tile's stores begin, and the corner and address of its footprints.");
    this.build = build;
    origin =
        inputs(
            "origin", build.slots(), Layout.ORIGIN_BITS, "The tile's first value of each index.");
    taus = input("taus", build.taus(), "The TAUs that get the tile.");
    footprint = output("footprint", new FootprintLink(build));
  }

  @Override
  protected void build() {
    WideMultiplier multiplier = instance("multiplier", () -> new WideMultiplier(TARGET_BITS));
    Sig working = reg("working", 1, 0);
    Sig issuing = reg("issuing", 1, 0);
    Sig inDims = reg("inDims", 1, 0);
    Sig row = reg("row", log2(Terms.ROWS));
    Sig job = reg("currentJob", TARGET_BITS);
    Sig isRead = job.below(Layout.CHANNELS);
    Sig channel = job.resize(Widths.CHANNEL);

    // The arrays answer in the cycle after a row is issued.
    Sig answered = delayedStrobe("answered", issuing);
    Sig answeredRow = delayed("answeredRow", row.resize(TARGET_BITS));
    Sig settled =
        named("settled", working.andNot(issuing).andNot(answered).andNot(multiplier.busy));
    Sig starts = named("starts", valid.andNot(working));
    Sig startsDims = named("startsDims", settled.andNot(inDims).and(granted).and(footprint.free));
    Sig lastDim =
        select(
            "lastDim",
            channel,
            fields.get(Layout.READS.stream().map(ReadFields::lastDim).toList()));
    Sig isLastRow =
        mux(inDims, row.resize(lastDim.width()).is(lastDim), row.plus(1).is(terms(job)));
    when(issuing, () -> row.set(row.plus(1)));
    when(issuing.and(isLastRow), () -> issuing.set(0));
    when(starts.or(startsDims), () -> issuing.set(1));
    when(
        starts.or(startsDims),
        () -> row.set(constant(Terms.DIM_ROWS, row.width()).onlyIf(working)));
    when(startsDims, () -> inDims.set(1));
    when(starts, () -> working.set(1));
    when(starts, () -> job.set(access));
    when(done, () -> working.set(0));
    when(done, () -> inDims.set(0));

    int rows = (Layout.CHANNELS + build.get(Feature.STORES)) * Terms.ROWS;
    Sig at = named("arrayRow", concat(job, row));
    Sig factor =
        DescriptorArray.read("factors", descriptor, Terms.FACTORS, rows, Integer.SIZE, issuing, at);
    Sig tag = tag(rows, issuing.andNot(inDims), at, answeredRow);
    Sig address = reg("address", Layout.ADDRESS_BITS);
    Sig corner =
        accumulate(multiplier, address, starts, mux(inDims, answeredRow, multiplier.productTag));
    Sig nearest = cutAtEdges(issuing.and(inDims), concat(channel, row.resize(TARGET_BITS)), corner);

    List<Sig> operands = new ArrayList<>(origin);
    operands.add(constant(1, 1));
    multiplier.start.set(answered);
    multiplier.a.set(
        mux(inDims, nearest, select("operand", part(tag, Terms.operand(0, 0)), operands))
            .resize(Integer.SIZE));
    multiplier.b.set(factor);
    multiplier.tag.set(
        mux(inDims, constant(Terms.ADDRESS, TARGET_BITS), part(tag, Terms.target(0, 0))));

    wantsRoom.set(working.and(isRead));
    done.set(settled.and(mux(inDims, footprint.ready, isRead.not())));
    footprint.dim.valid.set(answered.and(inDims));
    footprint.dim.number.set(answeredRow);
    footprint.dim.stride.set(factor);
    footprint.valid.set(settled.and(inDims));
    footprint.address.set(address);
    footprint.channel.set(channel);
    footprint.padEdge.set(
        select(
            "padEdge",
            channel,
            fields.get(Layout.READS.stream().map(ReadFields::padEdge).toList())));
    footprint.empty.set(empty);
    footprint.taus.set(taus);
  }

  private Sig terms(Sig job) {
    List<Sig> counts =
        new ArrayList<>(fields.get(Layout.READS.stream().map(ReadFields::terms).toList()));
    counts.addAll(each(build.get(Feature.STORES), s -> fields.get(Layout.STORES.get(s).terms())));
    return select("terms", job, counts);
  }

  private Sig tag(int rows, Sig read, Sig at, Sig answeredRow) {
    int inWord = log2(Terms.TAGS_PER_WORD);
    Sig word =
        DescriptorArray.read(
            "tags", descriptor, Terms.TAGS, rows >> inWord, Integer.SIZE, read, at.from(inWord));
    return select("tag", answeredRow.resize(inWord), word.split(Terms.TAG_BITS));
  }

  /** Adds each product to its target, and returns the corner's coordinate in a dimension. */
  private Sig accumulate(WideMultiplier multiplier, Sig address, Sig clear, Sig dim) {
    RegisterFile.Style style = Widths.file(build, build.get(Feature.TILE_DIMS));
    RegisterFile corner = new RegisterFile("corner", style, Integer.SIZE);
    Sig moved = reg("movedDims", style.words());
    Sig toAddress = named("toAddress", multiplier.productTag.is(Terms.ADDRESS));
    Sig toCorner = named("toCorner", multiplier.done.andNot(toAddress));
    Sig coordinate =
        named("coordinate", corner.read(named("asked", style.choice(moved.bit(dim), dim))));
    Sig sum = named("sum", mux(toAddress, address, coordinate).plus(multiplier.product));
    corner.write(named("written", style.choice(toCorner, multiplier.productTag)), sum);
    when(toCorner, () -> moved.set(moved.or(oneHot(multiplier.productTag, style.words()))));
    when(multiplier.done.and(toAddress), () -> address.set(sum));
    when(clear, () -> moved.set(0));
    when(clear, () -> address.set(0));
    return coordinate;
  }

  /**
   * Tells the MMU where a dimension meets the tensor, and returns its nearest coordinate inside.
   */
  private Sig cutAtEdges(Sig read, Sig row, Sig corner) {
    FootprintLink.Dim dim = footprint.dim;
    int rows = Layout.CHANNELS * Terms.DIMS;
    int bits = dim.last.width();
    Sig max =
        DescriptorArray.read(
            "maxima", descriptor, Terms.MAXIMA, rows, Layout.COORDINATE_BITS, read, row);
    Sig size =
        DescriptorArray.read("sizes", descriptor, Terms.SIZES, rows, Integer.SIZE, read, row);
    Sig room = named("room", max.resize(Integer.SIZE).minus(corner));
    Sig before = named("isBefore", corner.msb());
    Sig beyond = named("isBeyond", room.msb());
    dim.last.set(size.resize(bits).onlyIf(empty.not()));
    dim.pitch.set(size.bits(Layout.BUFFER_BITS, bits));
    dim.startsBefore.set(before);
    dim.startsBeyond.set(beyond);
    dim.lastBefore.set(concat(corner.from(bits).isNot(-1), corner.resize(bits).not()));
    dim.lastInside.set(concat(room.from(bits).any(), room.resize(bits)));
    return named("nearest", mux(beyond, max, corner.resize(max.width())).onlyIf(before.not()));
  }

  private static Sig part(Sig word, Field field) {
    return word.bits(field.low(), field.width());
  }
}
