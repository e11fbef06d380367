package merit.compiler.network.plan;

import merit.compiler.network.DramLayout;
import merit.ref.contract.ListFormat;
import merit.ref.host.CommandList;

/** A plan in its block of DRAM: the constants, the other tensors, and last the command list. */
public record NetworkImage(DramLayout layout, CommandList list) {
  public long listOffset() {
    return (layout.bytes() + ListFormat.ALIGNMENT - 1) & -ListFormat.ALIGNMENT;
  }

  public long memoryBytes() {
    return listOffset() + list.bytes().length;
  }
}
