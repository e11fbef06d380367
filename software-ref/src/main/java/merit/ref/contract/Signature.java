package merit.ref.contract;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/** The words that identify a build: the BUILD registers, and the first words of a descriptor. */
public final class Signature {
  /** Raised by any change to the instruction or descriptor layout. */
  public static final int FORMAT_VERSION = 2;

  /** A new option takes free bits, with 0 for "not there". */
  public static final int WORDS = 3;

  private static final FieldPacker WORD = new FieldPacker();

  private static final Field FORMAT = WORD.add("format", 3, "The descriptor format version.");
  private static final Field TAUS = WORD.add("taus", 5, "TAUs - 1.");
  private static final Field LANES = WORD.add("lanes", 2, "log2(lanes / 4).");
  private static final Field ACC_BITS = WORD.add("accBits", 5, "Accumulator bits - 16.");
  private static final Field AXI_BITS = WORD.add("axiBits", 2, "log2(AXI data bits / 64).");
  private static final Field DUAL_PORT = WORD.add("dualPort", 1, "The banks have two ports.");
  private static final List<Field> READ_ROWS =
      WORD.add("readRows", 2, 3, "log2(words in each bank of this read pipeline / 16).");
  private static final Field PSUM_ROWS = WORD.add("psumRows", 8, "Partial sums per lane - 1.");
  private static final Map<Feature, Field> FEATURES = features();
  private static final Field SHARED_KB = WORD.newWord().add("sharedKb", 13, "KB of shared SRAM.");

  private Signature() {}

  /** The first word, which is the BUILD register. */
  public static int of(BuildConfig build) {
    return FORMAT.place(FORMAT_VERSION)
        | TAUS.place(build.taus() - 1L)
        | LANES.place(log2(build.lanes() / 4))
        | ACC_BITS.place(build.accBits() - 16L)
        | AXI_BITS.place(log2(build.axiBits() / 64))
        | DUAL_PORT.place(build.sram() == BuildConfig.Sram.DUAL ? 1 : 0)
        | READ_ROWS.get(0).place(log2(build.readRows(0) / 16))
        | READ_ROWS.get(1).place(log2(build.readRows(1) / 16))
        | PSUM_ROWS.place(build.psumRows() - 1L);
  }

  public static List<Integer> words(BuildConfig build) {
    int[] words = new int[WORDS];
    words[0] = of(build);
    words[SHARED_KB.word()] = SHARED_KB.place(build.sharedKb());
    FEATURES.forEach(
        (feature, field) ->
            words[field.word()] |= field.place(feature.choices().indexOf(build.get(feature))));
    return Arrays.stream(words).boxed().toList();
  }

  public static List<Field> fields() {
    return WORD.fields();
  }

  /** The mapping and the shape of the master port are left out: an image runs alike on all. */
  private static Map<Feature, Field> features() {
    Map<Feature, Field> fields = new EnumMap<>(Feature.class);
    for (Feature feature :
        EnumSet.complementOf(EnumSet.of(Feature.MAPPING, Feature.ADDRESS_BITS, Feature.QOS))) {
      List<String> choices = feature.choices().stream().map(feature::text).toList();
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros(choices.size() - 1);
      fields.put(feature, WORD.add(feature.key(), bits, "Its place in " + choices + ", from 0."));
    }
    return fields;
  }

  private static int log2(int powerOfTwo) {
    return Integer.numberOfTrailingZeros(powerOfTwo);
  }
}
