package merit.gpu;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Padding;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;

/** Writes calls of small functions, and collects the definitions of just those that are called. */
final class Helpers {
  private final Dialect dialect;
  private final int accBits;
  private final Map<String, String> definitions = new LinkedHashMap<>();

  private int nest;

  Helpers(Dialect dialect, int accBits) {
    this.dialect = dialect;
    this.accBits = accBits;
  }

  /** Tells the loads of a later nest from those of the nests before it. */
  void nextNest() {
    nest++;
  }

  String definitions() {
    return String.join("", definitions.values());
  }

  String wrap(String unsigned) {
    int spare = Integer.SIZE - accBits;
    String value = spare == 0 ? "(int)x" : "(int)(x << " + spare + ") >> " + spare;
    return call("wrap", "unsigned x", value, unsigned);
  }

  /** A sum, difference, product or absolute difference, shifted before it wraps. */
  String widening(Operator operator, String left, String right, int shift) {
    String wide = "(" + dialect.wide() + ")";
    // Signed overflow is undefined in C, so what may pass 32 bits is unsigned or wide.
    String type = shift == 0 ? "(unsigned)" : wide;
    String exact =
        switch (operator) {
          case ADD -> type + "a + " + type + "b";
          case SUB -> type + "a - " + type + "b";
          case MUL -> "(short)a * (short)b";
          case ABS_DIFF -> type + "max(a, b) - " + type + "min(a, b)";
          default -> throw new IllegalArgumentException(operator + " does not widen");
        };
    String name = "op_" + operator.name().toLowerCase(Locale.ROOT);
    return shift == 0
        ? call(name, "int a, int b", wrap(exact), left, right)
        : call(
            name + "_shr",
            "int a, int b, int s",
            wrap("(unsigned)((" + exact + ") >> s)"),
            left,
            right,
            shift);
  }

  String shiftLeft(String value, int amount) {
    return call("op_shl", "int a, int s", wrap("(unsigned)a << s"), value, amount);
  }

  String rescale(String value, String multiplier, String shift) {
    String wide = "(" + dialect.wide() + ")";
    String exact = "(%1$sx * (short)m + ((%1$s1 << s) >> 1)) >> s".formatted(wide);
    define(
        "rescale",
        "int x, int m, int s",
        List.of(
            "s = max(0, min(" + Limits.RESCALE_SHIFT + ", s));",
            "return " + wrap("(unsigned)(" + exact + ")") + ";"));
    return "rescale(" + value + ", " + multiplier + ", " + shift + ")";
  }

  String saturate(ElementType type, String value) {
    if (type == ElementType.INT32) {
      return value;
    }
    String clamped = "max(%s, min(%s, a))".formatted(type.min(), type.max());
    return "(" + SourceText.type(type) + ")" + call("saturate_" + type, "int a", clamped, value);
  }

  String hash(SharedLayout layout, String address) {
    if (layout.hashBits() == 0) {
      return address;
    }
    String value = "at ^ ((at >> " + SharedLayout.BANK_BITS + ") & mask)";
    return call("xor_hash", "int at, int mask", value, address, layout.hashMask());
  }

  String entry(Table table, String index) {
    String value = "%s[max(0, min(%s, i))]".formatted(array(table), table.entries().size() - 1);
    return call("entry_" + table.name(), "int i", value, index);
  }

  String lookup(Table table, String x, int shift) {
    String array = array(table);
    int last = table.entries().size() - 1;
    define(
        "lookup_" + table.name(),
        "int x, int s",
        List.of(
            "x = max(0, min(" + last + " << s, x));",
            "const int i = x >> s, rise = %1$s[min(i + 1, %2$s)] - %1$s[i];".formatted(array, last),
            "return " + array + "[i] + ((rise * (x - (i << s))) >> s);"));
    return "lookup_" + table.name() + "(" + x + ", " + shift + ")";
  }

  /** An element of global memory, padded along the axes where this read can leave its tensor. */
  String load(int number, TensorDecl tensor, IntPredicate canLeave, List<String> coordinates) {
    List<String> body = new ArrayList<>();
    Sum element = new Sum();
    for (int axis = 0; axis < tensor.rank(); axis++) {
      String x = "x" + axis;
      int length = tensor.shape().get(axis);
      if (canLeave.test(axis)) {
        body.add(
            tensor.padding() instanceof Padding.Constant pad
                ? "if ((unsigned)%s >= %su) return %s;"
                    .formatted(x, length, SourceText.literal(pad.value()))
                : "%1$s = max(0, min(%2$s, %1$s));".formatted(x, length - 1));
      }
      element.plus(tensor.pitch(axis), x);
    }
    body.add("return data[" + element + "];");
    String axes = IntStream.range(0, tensor.rank()).mapToObj(a -> ", int x" + a).collect(joining());
    String name = "load" + number + (nest == 0 ? "" : "n" + nest) + "_" + tensor.name();
    define(name, dialect.pointer("const " + SourceText.type(tensor.type())) + " data" + axes, body);
    return name + "(g_" + tensor.name() + ", " + String.join(", ", coordinates) + ")";
  }

  private String array(Table table) {
    String array = "t_" + table.name();
    String entries = table.entries().stream().map(String::valueOf).collect(joining(", "));
    definitions.putIfAbsent(array, dialect.table() + " " + array + "[] = {" + entries + "};\n");
    return array;
  }

  private String call(String name, String parameters, String value, Object... arguments) {
    define(name, parameters, List.of("return " + value + ";"));
    return Stream.of(arguments).map(String::valueOf).collect(joining(", ", name + "(", ")"));
  }

  private void define(String name, String parameters, List<String> body) {
    SourceText code = new SourceText();
    code.block(
        dialect.helper() + " int " + name + "(" + parameters + ")", () -> body.forEach(code::line));
    definitions.putIfAbsent(name, code + "\n");
  }
}
