package merit.onnx.fixed;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import merit.compiler.network.Origin;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Coalescing;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.ref.kernel.Limits;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * The source of one kernel as it is written. Indices and subscripts are marks until the end, since
 * only then is it known which tensors there are, and so which indices can be merged.
 */
final class KernelText {
  /** A tensor's name and tap, a level's ranges, or the one index of a level. */
  private static final Pattern MARK = Pattern.compile("(\\w+)\\[@(\\d+)]|@(ranges|index)(\\d+)");

  private final Layer layer;
  private final Format format;
  private final Set<String> taken = new HashSet<>();
  private final Map<LayerIndex, String> indexNames = new HashMap<>();
  private final List<Declaration> tensors = new ArrayList<>();
  private final StringBuilder tables = new StringBuilder();
  private final List<String> lines = new ArrayList<>();
  private final List<List<LayerIndex>> levels = new ArrayList<>();
  private final Map<String, Coefficients> coefficients = new TreeMap<>();
  private @Nullable List<LayerIndex> tappedRows;
  private int depth = 1;

  KernelText(Layer layer, Format format) {
    this.layer = layer;
    this.format = format;
    levels.add(layer.parallel().isEmpty() ? List.of(new LayerIndex("i", 1)) : layer.parallel());
    lines.add("parallel @ranges0 {");
  }

  String fresh(String wanted) {
    String name = wanted;
    for (int number = 2; !taken.add(name); number++) {
      name = wanted + number;
    }
    return name;
  }

  void line(String text) {
    lines.add("  ".repeat(depth) + text);
  }

  /** Sets a new variable, and gives its name. */
  String assign(String wanted, String value) {
    String name = fresh(wanted);
    line(name + " = " + value);
    return name;
  }

  /** Sets a variable here, to a value that is known only later. */
  Consumer<Long> assignLater(String name) {
    int place = lines.size();
    line(name + " = ");
    return value -> lines.set(place, lines.get(place) + value);
  }

  /** Opens a loop, unless it has no index. */
  void open(List<LayerIndex> indices) {
    if (!indices.isEmpty()) {
      line("for @ranges" + levels.size() + " {");
      levels.add(List.copyOf(indices));
      depth++;
    }
  }

  void close(List<LayerIndex> indices) {
    if (!indices.isEmpty()) {
      depth--;
      line("}");
    }
  }

  /** The value of an open loop's only index. */
  String index(List<LayerIndex> loop) {
    return loop.isEmpty() ? "0" : "@index" + levels.indexOf(loop);
  }

  /** Declares an input, unless it is read in this way already. */
  Term read(String role, BufferAccess access, Encoding encoding) {
    String name =
        tensors.stream()
            .filter(tensor -> tensor.access().equals(access))
            .map(Declaration::name)
            .findFirst()
            .orElseGet(() -> declare(Declaration.variable(fresh(role), access, encoding)));
    Field scale = encoding.scale(access);
    ElementType type = encoding.type();
    return Term.of(name + "[@0]", scale, type.min(), type.max())
        .plus(encoding.zero(access).times(scale).times(-1));
  }

  String weights(Tensor values, List<List<LayerIndex>> axes) {
    return declare(Declaration.known(fresh("F"), values, axes)) + "[@0]";
  }

  String table(List<Integer> entries) {
    String name = fresh("T");
    tables.append("table  " + name + " = " + entries + "\n");
    return name;
  }

  /** Whole numbers, cut to the accumulator's range: a literal if they are all the same. */
  String constant(Field given) {
    Field codes = given.map(code -> Math.max(~format.largest(), Math.min(format.largest(), code)));
    if (codes.isUniform()) {
      return "" + (long) codes.max();
    } else if (format.isWide()) {
      return tap(codes);
    }
    // A narrow build has only 16-bit tensors, and no taps.
    int shift = Math.max(0, Math.getExponent(Format.scale(codes.peak(), Short.SIZE)));
    double[] values = codes.along(codes.indices());
    Tensor tensor =
        Tensor.generate(
            List.of(values.length),
            ElementType.INT16,
            n -> (int) Math.rint(values[n] / (1 << shift)));
    List<List<LayerIndex>> axes = codes.indices().stream().map(List::of).toList();
    String read = declare(Declaration.known(fresh("B"), tensor, axes)) + "[@0]";
    return shift == 0 ? read : "(" + read + " << " + shift + ")";
  }

  /** From now on, biases, multipliers and shifts are taps with these rows, even if all alike. */
  void tapCoefficients(List<LayerIndex> rows) {
    tappedRows = rows;
  }

  /** A bias, a multiplier or a shift. */
  String coefficient(Field codes) {
    return tappedRows == null ? constant(codes) : tap(codes);
  }

  /**
   * The mask changes no value, but spares the lanes a tap's upper half and the test of its sign.
   */
  String shift(Field amounts) {
    return tappedRows == null && amounts.isUniform() ? constant(amounts) : tap(amounts) + " & 63";
  }

  private String tap(Field codes) {
    int level = layer.levels().size() - 1;
    while (level > 0 && !codes.variesAlong(layer.levels().get(level))) {
      level--;
    }
    String name = level == 0 ? "Q" : "Q" + (level + 1);
    Coefficients group = coefficients.computeIfAbsent(name, unused -> new Coefficients());
    if (tappedRows != null) {
      group.widen(tappedRows);
    }
    return name + "[@" + group.add(codes) + "]";
  }

  private String declare(Declaration tensor) {
    tensors.add(tensor);
    return tensor.name();
  }

  /** Stores the value, and ends the kernel. */
  FixedKernel finish(BufferAccess store, Encoding encoding, String value) {
    List<LayerIndex> all = levels.stream().flatMap(List::stream).toList();
    coefficients.forEach(
        (name, group) ->
            declare(
                new Declaration(
                    name, group.access(all), new FixedTensor.Known(group.values(all)), "")));
    line(declare(Declaration.variable("O", store, encoding)) + "[@0] = " + value);

    Coalescing nest = Coalescing.of(levels, tensors.stream().map(Declaration::access).toList());
    StringBuilder source = new StringBuilder(Origin.comments(layer.origins()));
    Map<String, FixedTensor> behind = new LinkedHashMap<>();
    Map<String, BufferAccess> accesses = new HashMap<>();
    for (Declaration tensor : tensors) {
      BufferAccess access = nest.accesses().get(behind.size());
      if (access.view().rank() > Limits.RANK && coefficients.containsKey(tensor.name())) {
        access = Coefficients.withoutTapAxis(access);
      }
      source.append(tensor.text(tensor.name().equals("O") ? "output" : "input ", access.view()));
      behind.put(tensor.name(), tensor.tensor());
      accesses.put(tensor.name(), access);
    }
    String body = MARK.matcher(String.join("\n", lines)).replaceAll(m -> fill(m, nest, accesses));
    return new FixedKernel(layer.origins(), source + "" + tables + "\n" + body + "\n}\n", behind);
  }

  private String fill(MatchResult mark, Coalescing nest, Map<String, BufferAccess> accesses) {
    if (mark.group(1) == null) {
      return nest.levels().get(Integer.parseInt(mark.group(4))).stream()
          .map(index -> name(index) + (mark.group(3).equals("index") ? "" : " < " + index.extent()))
          .collect(joining(", "));
    }
    List<Subscript> subscripts =
        new ArrayList<>(Objects.requireNonNull(accesses.get(mark.group(1))).subscripts());
    Subscript last =
        subscripts.isEmpty() ? Subscript.ZERO : subscripts.remove(subscripts.size() - 1);
    subscripts.add(last.plus(Integer.parseInt(mark.group(2))));
    return mark.group(1) + subscripts.stream().map(s -> s.text(this::name)).toList();
  }

  private String name(LayerIndex index) {
    return indexNames.computeIfAbsent(index, unused -> fresh(index.name()));
  }
}
