package merit.gpu;

import merit.ref.kernel.Access;

/**
 * The C names of the indices. An index is its tile's origin plus a place in the tile; a part that
 * is always 0 has the empty name. Like all of the user's names, these carry a prefix, so that none
 * can be a keyword, a macro or a helper.
 */
record IndexNames(GpuTiling tiling) {
  static final String FOLD = "fold";

  String origin(int index) {
    return tiling.count(index) == 1 ? "" : name(tiling.size(index) == 1 ? "i_" : "o_", index);
  }

  String local(int index) {
    boolean folded = index == tiling.foldedIndex;
    if (tiling.size(index) == tiling.fold(index)) {
      return "";
    }
    return name(tiling.count(index) == 1 && !folded ? "i_" : "l_", index);
  }

  /** The variable that counts a thread's points along a folded index. */
  String fold(int index) {
    return index == tiling.foldedIndex ? FOLD : "";
  }

  /** Where the new part of a tile starts: past its origin, if it was moved back. */
  String start(int index) {
    return tiling.isRagged(index) ? name("s_", index) : origin(index);
  }

  String value(int index) {
    String sum =
        new Sum().plus(1, origin(index)).plus(1, local(index)).plus(1, fold(index)).toString();
    return sum.contains(" ") ? "(" + sum + ")" : sum;
  }

  /** One coordinate of an access at the thread's current point. */
  String coordinate(Access access, int axis) {
    Sum sum = new Sum();
    for (int index = 0; index < tiling.kernel.indices().size(); index++) {
      if (access.transform().axis(index) == axis && tiling.kernel.extent(index) > 1) {
        sum.plus(access.transform().stride(index), value(index));
      }
    }
    return sum.plus(access.transform().offset(axis)).toString();
  }

  /** The row-major element of an access that stays inside its tensor. */
  String element(Access access) {
    Sum sum = new Sum();
    for (int index = 0; index < tiling.kernel.indices().size(); index++) {
      if (tiling.kernel.extent(index) > 1) {
        sum.plus(access.flatStride(index), value(index));
      }
    }
    return sum.plus(access.flatOffset()).toString();
  }

  private String name(String prefix, int index) {
    return prefix + tiling.kernel.indices().get(index).name();
  }
}
