package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** The known numbers that one loop level of a kernel needs, as the taps of one tensor. */
final class Coefficients {
  private final List<Field> taps = new ArrayList<>();
  private final Set<LayerIndex> indices = new HashSet<>();
  private ElementType type = ElementType.INT16;

  /** Returns the number of the tap. */
  int add(Field codes) {
    taps.add(codes);
    indices.addAll(codes.indices());
    if (codes.peak() > Short.MAX_VALUE) {
      type = ElementType.INT32;
    }
    return taps.size() - 1;
  }

  /** Makes it an int32 tensor with a row for each point of these indices, whatever it holds. */
  void widen(List<LayerIndex> rows) {
    indices.addAll(rows);
    type = ElementType.INT32;
  }

  /** The first tap; the others follow along the last axis. {@code order} has all the indices. */
  BufferAccess access(List<LayerIndex> order) {
    List<LayerIndex> rows = rows(order);
    List<Integer> shape = new ArrayList<>(LayerIndex.extents(rows));
    List<Subscript> subscripts = new ArrayList<>(Subscript.of(rows));
    shape.add(taps.size());
    subscripts.add(Subscript.ZERO);
    return View.variable(shape).at(subscripts);
  }

  /** The taps spread out along the axis before theirs, for a kernel that has no axis to spare. */
  static BufferAccess withoutTapAxis(BufferAccess access) {
    List<Integer> shape = new ArrayList<>(access.view().shape());
    int taps = shape.remove(shape.size() - 1);
    int last = shape.size() - 1;
    shape.set(last, shape.get(last) * taps);
    List<Subscript> subscripts = new ArrayList<>(access.subscripts().subList(0, last));
    subscripts.add(Subscript.ZERO.plus(access.indices(last).iterator().next(), taps));
    return access.view().reshaped(shape).at(subscripts);
  }

  Tensor values(List<LayerIndex> order) {
    List<double[]> columns = taps.stream().map(tap -> tap.along(rows(order))).toList();
    int count = taps.size();
    return Tensor.generate(
        List.of(count * columns.get(0).length), type, n -> (int) columns.get(n % count)[n / count]);
  }

  private List<LayerIndex> rows(List<LayerIndex> order) {
    return order.stream().filter(indices::contains).toList();
  }
}
