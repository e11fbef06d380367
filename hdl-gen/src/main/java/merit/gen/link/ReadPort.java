package merit.gen.link;

import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * How the compute pipeline uses a read pipeline. A request moves on with {@code advance}; at the
 * third advance it reads the banks, and its data follows in the next cycle.
 */
public final class ReadPort extends Bundle {
  public final Sig advance = field("advance", 1);
  public final Sig valid = field("valid", 1);
  public final Sig channel = field("channel", 1);

  /** By channel: a committed tile is waiting. */
  public final Sig available = reversed("available", Layout.CHANNELS_PER_PIPELINE);

  /** By channel: later requests are for the next tile. */
  public final Sig consume = field("consume", Layout.CHANNELS_PER_PIPELINE);

  /** By channel: the consumed tile may be overwritten. */
  public final Sig free = field("free", Layout.CHANNELS_PER_PIPELINE);

  /** A fill needs the banks, so the pipeline must not advance. */
  public final Sig steal = reversed("steal", 1);

  /** Lane 0's buffer address, as if the tile were the first in its FIFO. */
  public final Sig offset;

  public final List<Sig> data;

  public ReadPort(BuildConfig build, int pipeline) {
    offset = field("offset", log2(build.readWords(pipeline)));
    data = each(build.lanes(), lane -> reversed("data" + lane, 16));
  }
}
