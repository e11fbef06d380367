package merit.gen.tau.write;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** The part of a batch that makes one chunk. */
final class Pick extends Bundle {
  final Sig store = field("store", 1, "The store.");
  final Sig endsBatch = field("endsBatch", 1, "It is the batch's last.");
  final Sig lastUnit = field("lastUnit", 2, "The rows that it takes - 1.");
  final Sig joins = field("joins", 1, "Their runs follow one another, and do not interleave.");
  final Sig lastPresent = field("lastPresent", 2, "Those that the batch has - 1.");
  final Sig offset =
      field("offset", Layout.CHUNK_OFFSET_BITS, "Units from the first row's first lane.");
  final Sig row;
  final Sig lane;
  final Sig laneMask;

  Pick(BuildConfig build) {
    row = field("row", build.batchBits() + 1, "The first row.");
    lane = field("lane", build.laneBits(), "The first lane.");
    laneMask = field("laneMask", build.laneBits(), "The lanes - 1.");
  }
}
