package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/**
 * How a convolution or pool slides along one spatial axis.
 *
 * @param before the padding ahead of the input, and {@code after} that behind it
 */
record Window(
    LayerIndex position, LayerIndex tap, int stride, int dilation, int before, int after) {
  static final int FIRST_SPATIAL_AXIS = 2;

  /** The input coordinate. */
  Subscript source() {
    return Subscript.ZERO.plus(position, stride).plus(tap, dilation).plus(-before);
  }

  static int spatialAxes(View input) {
    int axes = input.rank() - FIRST_SPATIAL_AXIS;
    require(axes >= 1 && axes <= 3, "its input " + input.shape() + " is not 1-D, 2-D or 3-D");
    return axes;
  }

  static String axisName(int axis, int axes) {
    return "" + "zyx".charAt(3 - axes + axis);
  }

  static String autoPad(Node node) {
    String mode = node.attributes.text("auto_pad", "NOTSET");
    require(
        mode.equals("NOTSET")
            || Node.wholes(node.attributes.numbers("pads")).stream().allMatch(pad -> pad == 0),
        "it has both auto_pad and pads");
    return mode;
  }

  static List<Window> over(Node node, View input, List<Integer> kernel) {
    int axes = spatialAxes(input);
    List<Integer> strides = node.attributes.wholes("strides", axes, 1);
    List<Integer> dilations = node.attributes.wholes("dilations", axes, 1);
    List<Integer> pads = node.attributes.wholes("pads", 2 * axes, 0);
    String mode = autoPad(node);
    List<Window> windows = new ArrayList<>();
    for (int axis = 0; axis < axes; axis++) {
      long length = input.length(FIRST_SPATIAL_AXIS + axis);
      int stride = strides.get(axis);
      long span = (kernel.get(axis) - 1L) * dilations.get(axis) + 1;
      long before = pads.get(axis);
      long after = pads.get(axes + axis);
      if (mode.startsWith("SAME")) {
        long total = Math.max(0, (length - 1) / stride * stride + span - length);
        before = mode.equals("SAME_UPPER") ? total / 2 : total - total / 2;
        after = total - before;
      }
      long room = before + length + after - span;
      long last = Math.floorDiv(room, stride);
      // With ceil_mode a last window may hang over, but it must start before the padding does.
      if (node.attributes.flag("ceil_mode") && mode.equals("NOTSET")) {
        last = Math.min(Math.floorDiv(room + stride - 1, stride), (before + length - 1) / stride);
      }
      require(last >= 0, "its window is larger than its padded input");
      String name = axisName(axis, axes);
      windows.add(
          new Window(
              new LayerIndex(name, Math.toIntExact(last + 1)),
              new LayerIndex("k" + name, kernel.get(axis)),
              stride,
              dilations.get(axis),
              Math.toIntExact(before),
              Math.toIntExact(after)));
    }
    return windows;
  }
}
