package merit.gen.fetch;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.dispatch.TilePosition;
import merit.gen.dispatch.TileWalker;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;

/**
 * Chooses the tiles to fetch, running ahead of the TAUs as far as their buffers allow. It skips a
 * tile that is still in the buffer, and asks once for a tile that several TAUs need.
 */
final class FetchScheduler extends Component {
  /** One read channel at one tile position. All of {@code taus} have room for it. */
  static final class Fetch extends Bundle {
    final List<Sig> origin = fields("origin", Layout.SLOTS, Layout.ORIGIN_BITS);
    final Sig channel = field("channel", log2(Layout.CHANNELS));
    final Sig empty = field("empty", 1);
    final Sig taus;

    Fetch(BuildConfig build) {
      taus = field("taus", build.taus());
    }
  }

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig tileGrant;
  final Stream<Fetch> fetch;

  private final BuildConfig build;

  FetchScheduler(BuildConfig build) {
    super("FetchScheduler", "Chooses which tile to fetch next, and for which TAUs.");
    this.build = build;
    tileGrant = input("tileGrant", build.taus() * Layout.CHANNELS);
    fetch = output("fetch", new Stream<>(new Fetch(build)));
  }

  @Override
  protected void build() {
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    TileWalker walker = instance("walker", () -> new TileWalker(build));
    walker.descriptor.set(descriptor);
    TilePosition at = walker.position.data;
    Sig examined = reg("examined", 1, 0);
    Sig pending = reg("pendingChannels", Layout.CHANNELS, 0);
    Sig chosen = reg("chosen", 1, 0);
    Sig granted = reg("granted", 1, 0);

    when(
        walker.position.valid.andNot(examined),
        () -> {
          examined.set(1);
          pending.set(pack(Layout.READS.stream().map(read -> isDue(fields, read, at)).toList()));
        });
    Sig moveOn = named("moveOn", examined.and(pending.is(0)));
    walker.position.ready.set(moveOn);
    when(moveOn, () -> examined.set(0));

    Sig choose = named("choose", pending.any().andNot(chosen));
    Sig nextChannel = named("nextChannel", lowestSet(pending));
    List<Sig> sharers =
        Layout.READS.stream().map(read -> fields.get(read.sharers(), build.taus())).toList();
    Sig channel = held("channel", choose, nextChannel);
    Sig taus = held("taus", choose, select("sharers", nextChannel, sharers).shiftLeft(at.tau));
    when(choose, () -> chosen.set(1));

    Sig grant = wire("grant", 1);
    List<Sig> room = each(Layout.CHANNELS, c -> countRoom(c, taus, grant.and(channel.is(c))));
    grant.set(chosen.andNot(granted).and(select("tausWithRoom", channel, room).covers(taus)));
    when(grant, () -> granted.set(1));
    when(
        fetch.fire(),
        () -> {
          chosen.set(0);
          granted.set(0);
          pending.set(pending.and(pending.minus(1)));
        });

    fetch.valid.set(granted);
    connect(fetch.data.origin, at.origin);
    fetch.data.channel.set(channel);
    fetch.data.empty.set(delayed("empty", at.empty));
    fetch.data.taus.set(taus);
    ignore(at.lastTile);
  }

  private Sig isDue(DescriptorCopy fields, ReadFields read, TilePosition at) {
    return fields
        .get(read.leaders(), build.taus())
        .bit(at.tau)
        .and(at.firstStep.covers(fields.get(read.fetchFirst())))
        .and(at.lastStep.resize(Layout.LOOP_SLOTS).covers(fields.get(read.fetchLast())));
  }

  /** Counts each TAU's unused grants on one channel, and returns which TAUs have any. */
  private Sig countRoom(int channel, Sig taus, Sig spend) {
    Sig spent = named("spent" + channel, taus.onlyIf(spend));
    return pack(
        each(
            build.taus(),
            tau -> {
              Sig room = reg("room" + channel + "_tau" + tau, bitsFor(Layout.MAX_TILES), 0);
              Counters.upDown(room, tileGrant.bit(tau * Layout.CHANNELS + channel), spent.bit(tau));
              return room.any();
            }));
  }
}
