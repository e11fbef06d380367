package merit.ref.lang;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import merit.ref.kernel.Access;
import merit.ref.kernel.Index;
import merit.ref.kernel.Limits;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;

/** A read or store as written. It becomes an {@link Access} once the whole nest is known. */
record Reference(Token name, TensorDecl tensor, List<Syntax> written, List<Affine> subscripts) {

  static Reference resolve(
      Token name, TensorDecl tensor, List<Syntax> written, Scope scope, boolean isStore) {
    if (written.size() != tensor.rank()) {
      throw name.error(
          "%s has the shape %s, so it takes %d subscript%s, not %d"
              .formatted(
                  name.quoted(),
                  tensor.shape(),
                  tensor.rank(),
                  tensor.rank() == 1 ? "" : "s",
                  written.size()));
    }
    List<Affine> subscripts =
        written.stream().map(s -> Constants.subscript(s, scope, isStore)).toList();
    return new Reference(name, tensor, written, subscripts);
  }

  /** Equal for taps: the tensor, and the subscripts without their constants. */
  List<Object> walk() {
    return List.of(tensor.name(), subscripts.stream().map(Affine::strides).toList());
  }

  Reference map(UnaryOperator<Affine> change) {
    try {
      return new Reference(name, tensor, written, subscripts.stream().map(change).toList());
    } catch (ArithmeticException e) {
      throw name.error("a constant in these subscripts does not fit 64 bits");
    }
  }

  /** No subscript may divide any more. */
  Access toAccess(List<Index> indices) {
    List<Integer> axes = new ArrayList<>(Collections.nCopies(indices.size(), Transform.NO_AXIS));
    List<Integer> strides = new ArrayList<>(Collections.nCopies(indices.size(), 0));
    List<Integer> offsets = new ArrayList<>();
    for (int axis = 0; axis < subscripts.size(); axis++) {
      Affine subscript = subscripts.get(axis);
      offsets.add(requireInRange(axis, "offset", subscript.offset()));
      for (var term : subscript.strides().entrySet()) {
        if (axes.set(term.getKey().index(), axis) != Transform.NO_AXIS) {
          throw at(axis)
              .error(
                  "the index '%s' is in two subscripts of %s; it may be in only one"
                      .formatted(indices.get(term.getKey().index()).name(), name.quoted()));
        }
        strides.set(term.getKey().index(), requireInRange(axis, "stride", term.getValue()));
      }
    }
    return new Access(tensor, new Transform(axes, strides, offsets));
  }

  /** The start of a subscript. */
  Token at(int axis) {
    return written.get(axis).first();
  }

  int requireInRange(int axis, String what, long value) {
    if (value < -Limits.SUBSCRIPT || value > Limits.SUBSCRIPT) {
      throw at(axis)
          .error(
              "this subscript has the %s %d; the limit is %d either side of 0"
                  .formatted(what, value, Limits.SUBSCRIPT));
    }
    return (int) value;
  }
}
