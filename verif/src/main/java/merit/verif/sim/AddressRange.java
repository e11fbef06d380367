package merit.verif.sim;

/** Consecutive bytes of the simulated memory. Addresses have no sign. */
public record AddressRange(long start, long bytes) {
  /** As much as a range can be. */
  public static final AddressRange ALL = new AddressRange(0, Long.MAX_VALUE);

  public AddressRange {
    if (bytes < 0 || Long.compareUnsigned(start + bytes, start) < 0) {
      throw new IllegalArgumentException(
          "%d bytes at 0x%x do not fit the memory's addresses".formatted(bytes, start));
    }
  }

  /** The address after the last byte. */
  public long end() {
    return start + bytes;
  }
}
