package merit.verif.sim;

/** Consecutive bytes of the 4 GB simulated memory. */
public record AddressRange(long start, long bytes) {
  private static final long LIMIT = 1L << 32;

  public static final AddressRange ALL = new AddressRange(0, LIMIT);

  public AddressRange {
    if (start < 0 || bytes < 0 || bytes > LIMIT - start) {
      throw new IllegalArgumentException(
          "%d bytes at 0x%x do not fit the 4 GB memory".formatted(bytes, start));
    }
  }

  /** The address after the last byte. */
  public long end() {
    return start + bytes;
  }
}
