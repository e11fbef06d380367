package merit.ref.contract;

/** How the RTL writes multipliers and register files. It changes no result and no cycle. */
public enum Mapping {
  /** Operators and arrays, for the synthesis tool to map. */
  GENERIC,
  /** Partial products and AND-OR ports, which are smaller in standard cells. */
  CELLS,
  /** As generic, with two 8-bit products in each 25 x 18 multiplier. */
  DSP48;

  @SuppressWarnings("EnumOrdinal") // The order is that of the option's labels.
  public int number() {
    return ordinal();
  }
}
