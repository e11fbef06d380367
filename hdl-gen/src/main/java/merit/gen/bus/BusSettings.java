package merit.gen.bus;

import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.blocks.Axi4;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Feature;
import merit.ref.contract.Field;

/** What the host has set for the master port. None of it changes while a burst is offered. */
public final class BusSettings extends Bundle {
  public final Sig open = field("open", 1, "A run is under way. Otherwise no burst is taken.");
  public final Sig attributes;
  public final Sig firstPage;
  public final Sig lastPage;

  /** Empty with 32 address bits. */
  public final List<Sig> segments;

  private final BuildConfig build;

  public BusSettings(BuildConfig build) {
    this.build = build;
    int pageBits = build.addressBits() - Bus.PAGE_BITS;
    attributes = field("attributes", Bus.attributeBits(build), "The ATTRIBUTES register.");
    firstPage = field("firstPage", pageBits, "The window's first page of 4 KB.");
    lastPage = field("lastPage", pageBits, "Its last.");
    segments =
        build.hasSegments()
            ? fields(
                "segments",
                Bus.SEGMENTS,
                build.addressBits() - Bus.SEGMENT_BITS,
                "Where each 256 MB of the processor's addresses lie on the bus.")
            : List.of();
  }

  /** The number on the bus of a burst's first line. */
  Sig busLine(Burst burst) {
    if (segments.isEmpty()) {
      return burst.line;
    }
    Sig inSegment = burst.line.resize(Bus.SEGMENT_BITS - log2(build.lineBytes()));
    return named("busLine", concat(select("segment", burst.segment(), segments), inSegment));
  }

  /** Whether every line of a burst is in the window. One that leaves its page never is. */
  Sig allows(Sig busLine, Sig lastBeat) {
    int bits = Bus.PAGE_BITS - log2(build.lineBytes());
    Sig page = busLine.from(bits);
    Sig end = named("endInPage", busLine.resize(bits).resize(bits + 1).plus(lastBeat));
    ignore(end);
    return named("allowed", firstPage.atMost(page).and(page.atMost(lastPage)).andNot(end.msb()));
  }

  void offer(Axi4.Address address, Field cache, Sig offered, Sig line, Sig lastBeat) {
    Sig qos = build.has(Feature.QOS) ? attribute(Bus.QOS) : constant(0, Bus.QOS.width());
    address.offer(offered, line, lastBeat, attribute(cache), attribute(Bus.PROT), qos);
    ignore(attributes);
  }

  private Sig attribute(Field field) {
    return attributes.bits(field.low(), field.width());
  }
}
