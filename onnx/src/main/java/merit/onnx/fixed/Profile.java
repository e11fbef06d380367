package merit.onnx.fixed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;

/** The largest magnitude to expect in each channel of a tensor. */
public final class Profile {
  /** Channels must differ by this much before they get scales of their own. */
  private static final double UNLIKE = 32;

  private final Channels channels;
  private final double[] peaks;

  private Profile(Channels channels, double[] peaks) {
    this.channels = channels;
    this.peaks = peaks;
  }

  /** Along the axis on which the elements' sizes differ most. A channel of zeros tells nothing. */
  static Profile of(List<Channels> axes, float[] sizes) {
    double top = Channels.NONE.peaks(sizes)[0];
    Profile best = new Profile(Channels.NONE, new double[] {top});
    for (Channels axis : axes) {
      double[] peaks = Arrays.stream(axis.peaks(sizes)).map(p -> p == 0 ? top : p).toArray();
      Profile profile = new Profile(axis, peaks);
      if (top > 0 && profile.wastedBits() > best.wastedBits()) {
        best = profile;
      }
    }
    return best;
  }

  static Profile of(Encoding declared) {
    Channels channels = declared.channels();
    return new Profile(
        channels, IntStream.range(0, channels.count()).mapToDouble(declared::reach).toArray());
  }

  /** Channels that are far too small for the tensor's scale count most. */
  private double wastedBits() {
    double top = top();
    double mean =
        Arrays.stream(peaks).map(peak -> Math.log(top / peak)).sum() / peaks.length / Math.log(2);
    return (isUnlike() ? 1000 : 0) + mean;
  }

  public Channels channels() {
    return channels;
  }

  double peak(int channel) {
    return peaks[channel];
  }

  double top() {
    return Arrays.stream(peaks).max().orElseThrow();
  }

  boolean isUnlike() {
    return Arrays.stream(peaks).min().orElseThrow() * UNLIKE < top();
  }

  Field along(BufferAccess access) {
    return channels.field(access, peaks);
  }
}
