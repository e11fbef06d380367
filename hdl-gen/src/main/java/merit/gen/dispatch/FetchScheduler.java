package merit.gen.dispatch;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Widths;
import merit.gen.link.WorkLink;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * Counts the free places in every TAU's buffers, and lets a fetch go once all its TAUs have one.
 */
final class FetchScheduler extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig wanted =
      input("wanted", 1, "High from a fetch's start to its end, and low between two.");
  final Sig channel = input("channel", Widths.CHANNEL, "Its read.");
  final Sig granted = output("granted", 1, "Its places are booked.");
  final Sig leader;
  final Sig taus;
  final Sig tileGrant;

  private final BuildConfig build;

  FetchScheduler(BuildConfig build) {
    super("FetchScheduler", "Books room for a tile in all the TAUs that share it.");
    this.build = build;
    leader =
        input("leader", bitsFor(build.taus() - 1), "The first of the TAUs that share the tile.");
    taus = output("taus", build.taus(), "All of them.");
    tileGrant = input("tileGrant", build.taus() * Layout.CHANNELS, WorkLink.TILE_GRANT);
  }

  @Override
  protected void build() {
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    List<Sig> sharers =
        Layout.READS.stream().map(read -> fields.get(read.sharers(), build.taus())).toList();
    Sig chosen = delayedStrobe("chosen", wanted);
    Sig booked = reg("booked", 1, 0);
    Sig group = delayed("sharing", select("sharers", channel, sharers).shiftLeft(leader));

    Sig grant = wire("grant", 1);
    List<Sig> room = each(Layout.CHANNELS, c -> countRoom(c, group, grant.and(channel.is(c))));
    grant.set(
        wanted.and(chosen).andNot(booked).and(select("tausWithRoom", channel, room).covers(group)));
    booked.set(wanted.and(booked.or(grant)));
    granted.set(booked);
    taus.set(group);
  }

  /** Counts each TAU's unused grants on one channel, and returns which TAUs have any. */
  private Sig countRoom(int ofChannel, Sig group, Sig spend) {
    Sig spent = named("spent" + ofChannel, group.onlyIf(spend));
    return pack(
        each(
            build.taus(),
            tau -> {
              Sig room = reg("room" + ofChannel + "_tau" + tau, bitsFor(Layout.MAX_TILES), 0);
              Counters.upDown(
                  room, tileGrant.bit(tau * Layout.CHANNELS + ofChannel), spent.bit(tau));
              return room.any();
            }));
  }
}
