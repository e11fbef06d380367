package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;
import org.jspecify.annotations.Nullable;

/**
 * A tile's footprint as the hardware fetches it. An axis that needs padding is a dimension of its
 * own. All others are regrouped by their distance in DRAM: neighbours merge into long runs, and
 * gaps that no point reads are left out. Dimension 0 is contiguous.
 */
public final class Box {
  /** How far lane indices are kept out of other dimensions, to leave their pitch free. */
  enum Separation {
    /** Not at all, and the last padded axis takes in the whole of those inside it. */
    JOINED,
    NONE,
    UNLESS_OVERLAPPING,
    ALWAYS
  }

  /** Reading through a gap this short costs less than a run of its own. */
  private static final int SHORT_BYTES = 16;

  /**
   * What a dense read asks of the banks' words: one index runs along them, and all others move by
   * whole ones.
   */
  record Words(int along, int elements) {
    static final Words ANY = new Words(-1, 1);
  }

  /** One dimension. Coordinates are {@code origin} plus the steps of its indices. */
  public static final class Dim {
    private final long stride;
    private final boolean padded;
    private long origin;
    private long max;
    private long length = 1;

    private Dim(long stride, boolean padded) {
      this.stride = stride;
      this.padded = padded;
    }

    /** Elements per coordinate. */
    public long stride() {
      return stride;
    }

    /** The lowest coordinate of the tile at index 0. */
    public long origin() {
      return origin;
    }

    /** Coordinates outside 0 to this are padding, or belong to no point. */
    public long max() {
      return max;
    }

    public long length() {
      return length;
    }

    boolean padded() {
      return padded;
    }
  }

  private final List<Dim> dims = new ArrayList<>();
  private final @Nullable Dim[] dimOf;
  private final long[] step;
  private final Tiling tiling;
  private final ReadShape read;
  private final Words words;
  private long offset;

  Box(ReadShape read, Tiling tiling, Separation separation, Words words) {
    this.read = read;
    this.words = words;
    this.tiling = tiling;
    dimOf = new Dim[read.indices()];
    step = new long[read.indices()];
    TensorDecl tensor = read.access().tensor();
    Transform transform = read.access().transform();
    offset = read.access().flatOffset();

    for (int axis : read.paddedAxes()) {
      boolean joins = separation == Separation.JOINED && dims.isEmpty();
      long scale = joins ? tensor.pitch(axis) : 1;
      Dim dim = new Dim(tensor.pitch(axis) / scale, true);
      dim.origin = transform.offset(axis) * scale + (joins ? read.offsetInside(axis) : 0);
      dim.max = tensor.shape().get(axis) * scale - 1;
      offset -= dim.origin * dim.stride;
      dims.add(dim);
      for (int index = 0; index < step.length; index++) {
        if (read.dependsOn(index)
            && (transform.axis(index) == axis || (joins && transform.axis(index) > axis))) {
          join(dim, index, read.flatStride(index) / dim.stride);
        }
      }
    }
    if (dims.isEmpty() || dims.get(0).stride != 1) {
      dims.add(0, new Dim(1, false));
    }
    for (int index : read.freeIndices()) {
      if (dimOf[index] == null) {
        place(index, read.flatStride(index), separation);
      }
    }
    dims.sort(Comparator.comparingLong(Dim::stride));
  }

  public List<Dim> dims() {
    return dims;
  }

  /** Elements from the tensor's start to coordinate 0. */
  public long offset() {
    return offset;
  }

  /** The dimension that an index moves, or -1 if it moves only the address or nothing. */
  public int dimOf(int index) {
    return dims.indexOf(dimOf[index]);
  }

  /** How far one value of the index moves that coordinate, or else the address. */
  public long step(int index) {
    return step[index];
  }

  private void place(int index, long stride, Separation separation) {
    if (read.tile(tiling, index) == 1) {
      step[index] = stride;
      return;
    }
    long distance = Math.abs(stride);
    boolean hasLanes = index < tiling.indices() && tiling.laneBits(index) > 0;
    Separation apart = hasLanes && index != words.along ? separation : Separation.NONE;
    Dim home = null;
    for (Dim dim : dims) {
      long reach =
          switch (apart) {
            case JOINED, NONE ->
                dim.stride == 1
                    ? Math.max(dim.length, SHORT_BYTES / read.elementBytes())
                    : dim.length;
            case UNLESS_OVERLAPPING -> Math.max(1, dim.length - 1);
            case ALWAYS -> 0;
          };
      boolean aligned = dim.stride > 1 || index == words.along || distance % words.elements == 0;
      if (aligned && !dim.padded && distance % dim.stride == 0 && distance / dim.stride <= reach) {
        home = dim;
      }
    }
    if (home == null) {
      home = new Dim(distance, false);
      dims.add(home);
    }
    join(home, index, stride / home.stride);
    // The coordinate runs over exactly what the points use, so no fetch can leave the tensor.
    long span = (read.extent(index) - 1L) * Math.abs(step[index]);
    home.max += span;
    if (stride < 0) {
      home.origin += span;
      offset -= span * home.stride;
    }
  }

  private void join(Dim dim, int index, long stride) {
    dimOf[index] = dim;
    step[index] = stride;
    long span = (read.tile(tiling, index) - 1L) * Math.abs(stride);
    dim.length += span;
    dim.origin -= stride < 0 ? span : 0;
  }
}
