package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * How the compute pipeline uses a read pipeline. A request moves on with {@code advance}; at the
 * third advance it reads the banks, and its data follows in the next cycle.
 */
public final class ReadPort extends Bundle {
  private static final int CHANNELS = Layout.CHANNELS_PER_PIPELINE;

  public final Sig advance = field("advance", 1, "All requests move on by a stage.");
  public final Sig valid = field("valid", 1, "There is a new request.");
  public final Sig channel = field("channel", log2(CHANNELS), "Its channel.");
  public final Sig available =
      reversed("available", CHANNELS, "By channel: a committed tile is waiting.");
  public final Sig consume =
      field("consume", CHANNELS, "By channel: later requests are for the next tile.");
  public final Sig free =
      field("free", CHANNELS, "By channel: the consumed tile may be overwritten.");
  public final Sig steal =
      reversed("steal", 1, "A fill needs the banks, so the pipeline must not advance.");
  public final Sig offset;
  public final ReadData data;

  public ReadPort(BuildConfig build, int pipeline) {
    offset = field("offset", build.bufferBits(pipeline), "Lane 0's byte in the tile.");
    data = nestedReversed("", new ReadData(build, pipeline));
  }
}
