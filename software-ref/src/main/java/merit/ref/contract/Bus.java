package merit.ref.contract;

import java.util.List;

/** What the host can learn and set about the master port. */
public final class Bus {
  /** The window is made of pages, and no burst leaves its page. */
  public static final int PAGE_BITS = 12;

  /**
   * The processor's own addresses have 32 bits, in segments of 256 MB. On a wider bus each segment
   * can lie anywhere. During a list, the segment before BASE's is the shared SRAM.
   */
  public static final int SEGMENT_BITS = 28;

  public static final int SEGMENTS = 1 << (Layout.ADDRESS_BITS - SEGMENT_BITS);

  private static final FieldPacker SHAPE = new FieldPacker();
  public static final Field ADDRESS_BITS = SHAPE.add("addressBits", 7, "The width of an address.");
  public static final Field HAS_QOS = SHAPE.add("hasQos", 1, "The port has arqos and awqos.");
  public static final Field LOCKED = SHAPE.add("locked", 1, "LOCK was given since the last reset.");

  private static final FieldPacker SETTINGS = new FieldPacker();
  public static final Field READ_CACHE = SETTINGS.add("readCache", 4, "arcache; 3 after a reset.");
  public static final Field WRITE_CACHE = SETTINGS.add("writeCache", 4, "awcache; also 3.");
  public static final Field PROT = SETTINGS.add("prot", 3, "arprot and awprot; 0 after a reset.");
  public static final Field QOS = SETTINGS.add("qos", 4, "arqos and awqos, if there; also 0.");

  /** Normal memory that is bufferable and not cacheable; secure, unprivileged data. */
  public static final int DEFAULT_ATTRIBUTES = READ_CACHE.place(3) | WRITE_CACHE.place(3);

  private Bus() {}

  /** The fields of the BUS register. */
  public static List<Field> shapeFields() {
    return SHAPE.fields();
  }

  /** The fields of the ATTRIBUTES register. */
  public static List<Field> attributeFields() {
    return SETTINGS.fields();
  }

  /** The bits of ATTRIBUTES that a build has. */
  public static int attributeBits(BuildConfig build) {
    return QOS.low() + (build.has(Feature.QOS) ? QOS.width() : 0);
  }
}
