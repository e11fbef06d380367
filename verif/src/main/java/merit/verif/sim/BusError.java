package merit.verif.sim;

/**
 * Which transfers get an error response. A failed read beat carries noise, and a failed write beat
 * is not stored.
 *
 * @param nthBurst one seeded beat of this burst fails, counting from 1 at injection; 0 for none
 * @param range every beat that touches it fails
 */
public record BusError(long nthBurst, AddressRange range, Response response) {
  public static final BusError NONE = inRange(new AddressRange(0, 0));

  public BusError {
    if (nthBurst < 0 || response == Response.OKAY) {
      throw new IllegalArgumentException("no error: burst " + nthBurst + ", " + response);
    }
  }

  public static BusError onBurst(long nth) {
    return new BusError(nth, NONE.range, Response.SLVERR);
  }

  public static BusError inRange(AddressRange range) {
    return new BusError(0, range, Response.DECERR);
  }
}
