package merit.onnx.fixed;

import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.View;
import merit.onnx.layer.Walk;

/**
 * A shifted product that is not 0 loses half a unit on average, since {@code >>} rounds down. In a
 * narrow accumulator hundreds of those losses show, so the bias gives back their mean.
 */
final class RoundingBias {
  private RoundingBias() {}

  static BufferAccess add(
      BufferAccess bias, Term product, List<LayerIndex> points, double[] productsAtPoint) {
    double loss = Math.scalb(1 - Math.scalb(1.0, -product.rightShift()), -product.fraction() - 1);
    double[] values = bias.buffer().values().clone();
    int[] elements = Walk.elements(bias, points);
    int[] uses = new int[values.length];
    for (int element : elements) {
      uses[element]++;
    }
    for (int point = 0; point < elements.length; point++) {
      values[elements[point]] += loss * productsAtPoint[point] / uses[elements[point]];
    }
    return View.constant(bias.view().shape(), values).at(bias.subscripts());
  }
}
