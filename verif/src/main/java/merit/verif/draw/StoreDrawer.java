package merit.verif.draw;

import java.util.List;
import merit.ref.tensor.ElementType;
import merit.verif.draw.Repertoire.Feature;

/** Draws the last steps before a store. Saturation alone would hide most faults of a wide value. */
record StoreDrawer(Dice dice, Repertoire repertoire, ElementType type) {
  /** The bits of a typical multiplier. */
  private static final int MULTIPLIER_BITS = 14;

  /** Often just some bits of the value, which typically has about that many. */
  String view(String value, int bits) {
    if (repertoire.has(Feature.RESCALE) && dice.percent(20)) {
      return requantized(value, multiplier(), shift(bits));
    }
    String shifted = "%s >> " + dice.between(1, 16);
    List<String> views =
        switch (type) {
          case INT8 ->
              List.of(
                  "%s",
                  "(%s & 255) - 128",
                  "(%s & 255) - 128",
                  "(%s & 511) - 256",
                  shifted,
                  "max((%s & 255) - 128, 0)");
          case UINT8 -> List.of("%s", "%s & 255", "%s & 255", "(%s & 511) - 128", shifted);
          case INT16 -> List.of("%s", "%s", "%s * 1", "%s * 1", shifted, "max(%s * 1, 0)");
          case INT32 -> List.of("%s", "%s", "%s", shifted, "max(%s, 0)");
        };
    return dice.pick(views).formatted(value);
  }

  /** As a quantized layer ends: a rescale, a zero point and clamps, the last two at times. */
  String requantized(String value, String multiplier, String shift) {
    int zero = (type.isSigned() ? 0 : 128) + dice.between(-40, 40);
    int low = dice.oneOf(0, zero, zero - dice.scale(100), type.min());
    int high =
        dice.percent(10) ? dice.value(type) : dice.oneOf(type.max(), zero + dice.between(20, 200));
    String scaled =
        "rescale(%s, %s, %s)".formatted(value, multiplier, shift)
            + dice.pick(List.of("", " + " + zero, " + " + zero, " - " + -zero));
    List<String> clamps =
        List.of(
            "%1$s",
            "%1$s",
            "max(%1$s, %2$d)",
            "max(%2$d, %1$s)",
            "min(%1$s, %3$d)",
            "min(max(%1$s, %2$d), %3$d)",
            "max(min(%1$s, %3$d), %2$d)");
    return dice.pick(clamps).formatted(scaled, low, high);
  }

  String multiplier() {
    return Integer.toString(
        dice.percent(80) ? dice.between(1 << 13, Short.MAX_VALUE) : dice.word());
  }

  /** About the shift that brings a value of that many bits into the type. */
  String shift(int bits) {
    return Integer.toString(
        Math.max(0, bits + MULTIPLIER_BITS - type.bits() + dice.between(-2, 3)));
  }
}
