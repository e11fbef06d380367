package merit.ref.host;

import java.util.Locale;

/** Where a tensor starts: bytes after the base that the host sets, or into the shared SRAM. */
public record Location(Space space, long offset) {
  /** The memories that a kernel in a command list can read and write, in any mix. */
  public enum Space {
    DRAM,
    SHARED
  }

  public static Location dram(long offset) {
    return new Location(Space.DRAM, offset);
  }

  public static Location shared(long offset) {
    return new Location(Space.SHARED, offset);
  }

  public boolean isShared() {
    return space == Space.SHARED;
  }

  public Location plus(long bytes) {
    return new Location(space, offset + bytes);
  }

  /** Whether {@code bytes} from here and {@code otherBytes} from there have a byte in common. */
  public boolean overlaps(long bytes, Location other, long otherBytes) {
    return space == other.space
        && offset < other.offset + otherBytes
        && other.offset < offset + bytes;
  }

  @Override
  public String toString() {
    return space.name().toLowerCase(Locale.ROOT) + "+" + offset;
  }
}
