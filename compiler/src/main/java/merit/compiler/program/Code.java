package merit.compiler.program;

import java.util.ArrayList;
import java.util.Collections;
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
    List<Op> ops = new ArrayList<>();
    functions.subList(fromFunction, toFunction).forEach(ops::addAll);
    return Collections.unmodifiableList(ops);
  }

  boolean isWrittenOnce(int value) {
    return ops().stream().filter(op -> op.dest() == value).count() == 1;
  }

  int firstFreeValue() {
    return ops().stream().mapToInt(Op::dest).max().orElse(0) + 1;
  }

  /**
   * Lets the last instruction that writes a value before a place also store it, if that is free.
   * The body and all functions after it run at the point at which a later one does.
   */
  boolean storeWithLastWrite(Op.Store store, int value, int function, int before) {
    for (int f = function; f >= Math.min(function, loops()); f--) {
      List<Op> ops = functions.get(f);
      for (int i = (f == function ? before : ops.size()) - 1; i >= 0; i--) {
        if (ops.get(i).dest() == value) {
          boolean free = ops.get(i).store() == null;
          if (free) {
            ops.set(i, ops.get(i).storing(store));
          }
          return free;
        }
      }
    }
    return false;
  }

  Code copy() {
    return new Code(functions.stream().<List<Op>>map(ArrayList::new).toList());
  }
}
