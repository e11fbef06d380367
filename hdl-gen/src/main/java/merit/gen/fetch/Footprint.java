package merit.gen.fetch;

import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Limits;

/** The box of a tensor that one tile needs, and where it goes. Dimension 0 is contiguous. */
final class Footprint extends Bundle {
  static final int OUTER_DIMS = Limits.RANK - 1;

  /** The box's signed coordinates. Those outside 0 to {@code max} are padding. */
  final List<Sig> corner = fields("corner", Limits.RANK, 32);

  final List<Sig> max = fields("max", Limits.RANK, Layout.OFFSET_BITS);

  /** The word address of the element nearest to the corner. */
  final Sig address = field("address", Layout.WORD_ADDRESS_BITS);

  /** DRAM words per coordinate, from dimension 1. */
  final List<Sig> stride = fields("stride", OUTER_DIMS, Layout.OFFSET_BITS);

  final Sig channel = field("channel", log2(Layout.CHANNELS));
  final Sig padEdge = field("padEdge", 1);
  final Sig padValue = field("padValue", 16);

  /** No TAU will read the tile, so it is committed unfilled. */
  final Sig empty = field("empty", 1);

  /** The box's lengths - 1. */
  final List<Sig> last;

  /** Buffer words per coordinate, from dimension 1. */
  final List<Sig> pitch;

  final Sig bufferStart;
  final Sig taus;

  Footprint(BuildConfig build) {
    last = fields("last", Limits.RANK, bufferBits(build));
    pitch = fields("pitch", OUTER_DIMS, bufferBits(build));
    bufferStart = field("bufferStart", bufferBits(build));
    taus = field("taus", build.taus());
  }

  /** The width of a word address in the larger buffer. */
  static int bufferBits(BuildConfig build) {
    return log2(Math.max(build.readWords(0), build.readWords(1)));
  }
}
