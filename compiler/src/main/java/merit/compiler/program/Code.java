package merit.compiler.program;

import java.util.ArrayList;
import java.util.List;

/**
 * The instructions of each strategy function, in source order: those before loop 0, 1 and so on,
 * the body, and those after the loops from the innermost out.
 */
record Code(List<List<Op>> functions) {
  int loops() {
    return functions.size() / 2;
  }

  List<Op> body() {
    return functions.get(loops());
  }

  /** The number of the function that runs just after a loop. */
  int after(int loop) {
    return 2 * loops() - loop;
  }

  /** How many loops enclose a function. */
  int depth(int function) {
    return Math.min(function, 2 * loops() - function);
  }

  List<Op> ops() {
    return ops(0, functions.size());
  }

  List<Op> ops(int fromFunction, int toFunction) {
    return functions.subList(fromFunction, toFunction).stream().flatMap(List::stream).toList();
  }

  Code copy() {
    return new Code(functions.stream().<List<Op>>map(ArrayList::new).toList());
  }
}
