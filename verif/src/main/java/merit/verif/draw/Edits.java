package merit.verif.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Statement;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelPrinter;

/**
 * The ways to simplify a printed kernel. Each pass gives a list of places, and for each place the
 * edited sources to try, the boldest first.
 */
final class Edits {
  /** Extents come first, because smaller ones make every later attempt quicker. */
  static final List<Function<Kernel, List<List<String>>>> PASSES =
      List.of(
          Edits::indices,
          kernel -> numbers(kernel, "(?<=\\w < )\\d+(?=(, \\w+ < \\d+)* \\{)"),
          kernel -> deletions(kernel, "(?m)^.*[^{}\\n]\\n"),
          Edits::expressions,
          Edits::axes,
          Edits::tables,
          kernel -> deletions(kernel, " u?int\\d+"),
          kernel -> deletions(kernel, " pad \\S+|, -?\\d+(?=]\\n)| [-+] (\\d+\\*)?\\w+|-(?=\\w)"),
          kernel -> numbers(kernel, "\\b\\d+\\b"));

  private Edits() {}

  /** Removes an index, as if it were always 0, and with it a loop that has no other. */
  private static List<List<String>> indices(Kernel kernel) {
    String source = KernelPrinter.print(kernel);
    List<List<String>> places = new ArrayList<>();
    for (Index index : kernel.indices()) {
      String declared = "\\b" + index.name() + " < " + index.extent();
      String edited =
          source
              .replaceFirst("(?ms)^( *)for " + declared + " \\{\\n(.*?)^\\1}\\n", "$2")
              .replaceFirst(declared + ", (?=.*\\{)|, " + declared + "(?= \\{)", "")
              .replaceAll("\\b" + index.name() + "\\b", "0");
      places.add(List.of(edited));
    }
    return places;
  }

  private static List<List<String>> deletions(Kernel kernel, String pattern) {
    return replacements(kernel, pattern, text -> Stream.of(""));
  }

  /** Tries 0, 1, then half the number, three quarters of it, and so on up to one less. */
  private static List<List<String>> numbers(Kernel kernel, String pattern) {
    return replacements(
        kernel,
        pattern,
        text -> {
          long number = Long.parseLong(text);
          Stream<Long> nearer =
              Stream.iterate(number / 2, cut -> cut > 0, cut -> cut / 2).map(cut -> number - cut);
          return Stream.concat(Stream.of(0L, 1L), nearer.limit(6)).map(String::valueOf);
        });
  }

  private static List<List<String>> replacements(
      Kernel kernel, String pattern, Function<String, Stream<String>> alternatives) {
    String source = KernelPrinter.print(kernel);
    List<List<String>> places = new ArrayList<>();
    for (MatchResult match : Pattern.compile(pattern).matcher(source).results().toList()) {
      String head = source.substring(0, match.start());
      String tail = source.substring(match.end());
      places.add(alternatives.apply(match.group()).map(text -> head + text + tail).toList());
    }
    return places;
  }

  /** Replaces a sub-expression by a constant or by one of its own operands. */
  private static List<List<String>> expressions(Kernel kernel) {
    String source = KernelPrinter.print(kernel);
    KernelPrinter printer = new KernelPrinter(kernel);
    List<List<String>> places = new ArrayList<>();
    for (Statement statement : kernel.product().program()) {
      String line = printer.statement(statement);
      String target = line.substring(0, line.indexOf('=')).replaceFirst("[-+]$", "");
      String value = printer.expression(statement.value());
      for (Expr expr : statement.value().subtrees().toList()) {
        String old = printer.expression(expr);
        Stream<String> simpler =
            Stream.concat(Stream.of("0", "1"), expr.operands().stream().map(printer::expression));
        places.add(
            simpler
                .map(text -> target + "= " + value.replace(old, "(" + text + ")"))
                .map(edited -> source.replace(line + "\n", edited + "\n"))
                .toList());
      }
    }
    return places;
  }

  /** Cuts a table to one of its halves, since a long one would take too many single deletions. */
  private static List<List<String>> tables(Kernel kernel) {
    String source = KernelPrinter.print(kernel);
    List<List<String>> places = new ArrayList<>();
    for (Table table : kernel.tables()) {
      List<Integer> all = table.entries();
      String head = table.name() + " = ";
      places.add(
          Stream.of(all.subList(0, (all.size() + 1) / 2), all.subList(all.size() / 2, all.size()))
              .map(half -> source.replace(head + all, head + half))
              .toList());
    }
    return places;
  }

  /** Removes one axis from a tensor's declaration and from all its accesses. */
  private static List<List<String>> axes(Kernel kernel) {
    String source = KernelPrinter.print(kernel);
    return kernel.tensors().stream().map(tensor -> withoutEachAxis(source, tensor)).toList();
  }

  private static List<String> withoutEachAxis(String source, TensorDecl tensor) {
    String upToAxis = "\\b(" + tensor.name() + "\\[(?:[^,\\]]+, ){%d})[^,\\]]+(?:, )?";
    return IntStream.range(0, tensor.rank())
        .mapToObj(axis -> source.replaceAll(upToAxis.formatted(axis), "$1").replace(", ]", "]"))
        .toList();
  }
}
