package merit.onnx.fixed;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;

/** The source of one kernel as it is written: its names, declarations and nested blocks. */
final class KernelText {
  private final Set<String> taken = new HashSet<>();
  private final Map<LayerIndex, String> indexNames = new HashMap<>();
  private final Map<String, FixedTensor> tensors = new LinkedHashMap<>();
  private final StringBuilder declarations = new StringBuilder();
  private final StringBuilder nest = new StringBuilder();
  private int depth;

  KernelText(Layer layer) {
    layer.origins().forEach(origin -> declarations.append("# " + printable(origin + "") + "\n"));
    open(
        "parallel",
        layer.parallel().isEmpty() ? List.of(new LayerIndex("i", 1)) : layer.parallel());
  }

  /** A name from the model could otherwise end its comment and be read as source. */
  private static String printable(String text) {
    return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
  }

  String fresh(String wanted) {
    String name = wanted;
    for (int number = 2; !taken.add(name); number++) {
      name = wanted + number;
    }
    return name;
  }

  void line(String text) {
    nest.append("  ".repeat(depth)).append(text).append('\n');
  }

  /** Opens a block, unless it has no index. */
  void open(String keyword, List<LayerIndex> indices) {
    if (!indices.isEmpty()) {
      String ranges =
          indices.stream().map(i -> name(i) + " < " + i.extent()).collect(joining(", "));
      line(keyword + " " + ranges + " {");
      depth++;
    }
  }

  void close(List<LayerIndex> indices) {
    if (!indices.isEmpty()) {
      depth--;
      line("}");
    }
  }

  /** Declares an input, and gives the text that reads it. */
  String read(String role, BufferAccess access, FixedTensor tensor) {
    String padding =
        access.border().edge()
            ? " pad edge"
            : " pad " + Format.toShort(access.border().value(), tensor.fraction());
    return declare("input ", role, access, tensor, access.leaves() ? padding : "");
  }

  String table(List<Integer> entries) {
    String name = fresh("T");
    declarations.append("table  " + name + " = " + entries + "\n");
    return name;
  }

  /** Stores the value, and ends the kernel. */
  FixedKernel finish(Layer layer, FixedTensor output, String value) {
    line(declare("output", "O", layer.store(), output, "") + " = " + value);
    return new FixedKernel(layer.origins(), declarations + "\n" + nest + "}\n", tensors);
  }

  private String declare(
      String keyword, String role, BufferAccess access, FixedTensor tensor, String padding) {
    String name = fresh(role);
    tensors.put(name, tensor);
    boolean scalar = access.view().rank() == 0;
    declarations.append(
        "%s %s%s%s  # %d fraction bits\n"
            .formatted(
                keyword, name, scalar ? "[1]" : access.view().shape(), padding, tensor.fraction()));
    return name + (scalar ? "[0]" : access.subscripts().stream().map(this::text).toList());
  }

  private String name(LayerIndex index) {
    return indexNames.computeIfAbsent(index, unused -> fresh(index.name()));
  }

  private String text(Subscript subscript) {
    List<String> terms = new ArrayList<>();
    subscript
        .strides()
        .forEach(
            (index, stride) ->
                terms.add((stride == 1 ? "" : stride == -1 ? "-" : stride + "*") + name(index)));
    if (subscript.offset() != 0 || terms.isEmpty()) {
      terms.add("" + subscript.offset());
    }
    return String.join(" + ", terms).replace("+ -", "- ");
  }
}
