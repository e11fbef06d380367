package merit.onnx.layer;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import merit.ref.tensor.ElementType;
import org.jspecify.annotations.Nullable;

/** How whole numbers stand for real ones: real = (code − zero) × scale, channel by channel. */
public final class Encoding {
  private final ElementType type;
  private final Channels channels;
  private final double[] scales;
  private final double[] zeros;

  /** Each array has one value for each channel. If all channels are alike, they become one. */
  public Encoding(ElementType type, Channels channels, double[] scales, double[] zeros) {
    boolean alike =
        IntStream.range(0, scales.length)
            .allMatch(c -> scales[c] == scales[0] && zeros[c] == zeros[0]);
    this.type = type;
    this.channels = alike ? Channels.NONE : channels;
    this.scales = Arrays.copyOf(scales, this.channels.count());
    this.zeros = Arrays.copyOf(zeros, this.channels.count());
  }

  public static Encoding uniform(ElementType type, double scale, double zero) {
    return new Encoding(type, Channels.NONE, new double[] {scale}, new double[] {zero});
  }

  /** Each number stands for itself. */
  public static Encoding whole(ElementType type) {
    return uniform(type, 1, 0);
  }

  public ElementType type() {
    return type;
  }

  public Channels channels() {
    return channels;
  }

  public boolean isBytes() {
    return type.bytes() == 1;
  }

  public boolean isUniform() {
    return channels.count() == 1;
  }

  public double scale(int channel) {
    return scales[channel];
  }

  public int zero(int channel) {
    return (int) zeros[channel];
  }

  public Field scale(BufferAccess access) {
    return channels.field(access, scales);
  }

  public Field zero(BufferAccess access) {
    return channels.field(access, zeros);
  }

  /** The largest magnitude that a channel can hold. */
  public double reach(int channel) {
    return Math.max(type.max() - zeros[channel], zeros[channel] - type.min()) * scales[channel];
  }

  /** The same channels, at another place in the tensor. */
  public Encoding along(Channels moved) {
    return new Encoding(type, moved, scales, zeros);
  }

  /**
   * The nearest code, which the type may not hold. ONNX divides in float32, and ties go to even.
   */
  public double nearest(double value, int element) {
    int channel = channels.channelOf(element);
    double steps = value / scales[channel];
    return Math.rint(type == ElementType.INT32 ? steps : (float) steps) + zeros[channel];
  }

  public int encode(double value, int element) {
    return type.saturate((long) nearest(value, element));
  }

  public double decode(double code, int element) {
    int channel = channels.channelOf(element);
    return (code - zeros[channel]) * scales[channel];
  }

  /** What is read back after a value is stored. */
  public double rounded(double value, int element) {
    return Double.isNaN(value) ? value : decode(encode(value, element), element);
  }

  /** Whether every channel has a code for exactly this value. */
  public boolean holds(double value) {
    return value == 0 || (isUniform() && rounded(value, 0) == value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Encoding encoding
        && type == encoding.type
        && channels.equals(encoding.channels)
        && Arrays.equals(scales, encoding.scales)
        && Arrays.equals(zeros, encoding.zeros);
  }

  @Override
  public int hashCode() {
    return Objects.hash(type, channels, Arrays.hashCode(scales), Arrays.hashCode(zeros));
  }

  /** Whether the scale is one power of two, and 0 stands for 0. */
  public boolean isBinary() {
    return isUniform() && zeros[0] == 0 && scales[0] == Math.scalb(1.0, -fraction());
  }

  /** The bits behind the point of a binary encoding, which may be negative. */
  public int fraction() {
    return -Math.getExponent(scales[0]);
  }

  @Override
  public String toString() {
    if (!isUniform()) {
      return "a scale for each of " + channels.count() + " channels";
    }
    return isBinary()
        ? fraction() + " fraction bits"
        : "scale " + (float) scales[0] + ", zero " + zero(0);
  }
}
