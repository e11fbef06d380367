package merit.ref.lang;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import merit.ref.kernel.Access;
import merit.ref.kernel.Index;
import merit.ref.kernel.Padding;
import merit.ref.kernel.Transform;

/**
 * Decides exactly whether an access can leave its tensor, and whether stores can collide.
 *
 * <p>An index is in at most one subscript, so the elements of a store are the Cartesian product of
 * one set of coordinates per axis. Those sets have at most 2^20 members and are simply listed.
 */
final class AccessChecker {
  private record Stored(Reference reference, List<BitSet> coordinates) {}

  private final List<Index> indices;
  private final int[] extents;
  private final List<Stored> earlierStores = new ArrayList<>();

  AccessChecker(List<Index> indices) {
    this.indices = indices;
    extents = indices.stream().mapToInt(Index::extent).toArray();
  }

  Access read(Reference read) {
    return bounded(read, "; declare it with 'pad 0' or 'pad edge' to allow that");
  }

  /** Checks a store that runs inside the first {@code enclosingIndices} indices. */
  Access store(Reference store, int enclosingIndices) {
    Access access = bounded(store, "");
    for (int index = 0; index < enclosingIndices; index++) {
      if (extents[index] > 1 && access.transform().axis(index) == Transform.NO_AXIS) {
        throw store
            .name()
            .error(
                "this store hits an element twice: its subscripts do not use the index '%s'"
                    .formatted(indices.get(index).name()));
      }
    }
    List<BitSet> coordinates = new ArrayList<>();
    for (int axis = 0; axis < store.tensor().rank(); axis++) {
      coordinates.add(distinctCoordinates(store, access.transform(), axis));
    }
    Stored stored = new Stored(store, coordinates);
    earlierStores.forEach(earlier -> requireDisjoint(earlier, stored));
    earlierStores.add(stored);
    return access;
  }

  private Access bounded(Reference reference, String remedy) {
    Access access = reference.toAccess(indices);
    long[] corner = access.transform().corner(extents);
    long[] footprint = access.transform().footprint(extents);
    for (int axis = 0; axis < corner.length; axis++) {
      long highest = corner[axis] + footprint[axis] - 1;
      if (access.tensor().padding() instanceof Padding.None && access.canLeave(axis, extents)) {
        throw reference
            .at(axis)
            .error(
                "this subscript runs from %d to %d and leaves %s, whose axis is 0 to %d%s"
                    .formatted(
                        corner[axis],
                        highest,
                        reference.name().quoted(),
                        access.tensor().shape().get(axis) - 1,
                        remedy));
      }
      reference.requireInRange(axis, "lowest value", corner[axis]);
      reference.requireInRange(axis, "highest value", highest);
    }
    return access;
  }

  private BitSet distinctCoordinates(Reference store, Transform transform, int axis) {
    BitSet coordinates = new BitSet();
    coordinates.set(transform.offset(axis));
    for (int index = 0; index < extents.length; index++) {
      if (transform.axis(index) != axis) {
        continue;
      }
      for (int start : coordinates.stream().toArray()) {
        for (int step = 1; step < extents[index]; step++) {
          int coordinate = start + step * transform.stride(index);
          if (coordinates.get(coordinate)) {
            throw store
                .at(axis)
                .error(
                    "this store hits an element twice: two points give this subscript the value "
                        + coordinate);
          }
          coordinates.set(coordinate);
        }
      }
    }
    return coordinates;
  }

  private static void requireDisjoint(Stored earlier, Stored later) {
    Token name = later.reference.name();
    if (!earlier.reference.name().is(name.text())) {
      return;
    }
    List<Integer> shared = new ArrayList<>();
    for (int axis = 0; axis < later.coordinates.size(); axis++) {
      BitSet both = (BitSet) earlier.coordinates.get(axis).clone();
      both.and(later.coordinates.get(axis));
      shared.add(both.nextSetBit(0));
    }
    if (!shared.contains(-1)) {
      throw name.error(
          "this store hits an element twice: the store on line %d also writes %s%s"
              .formatted(earlier.reference.name().position().line(), name.text(), shared));
    }
  }
}
