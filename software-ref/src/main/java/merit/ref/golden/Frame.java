package merit.ref.golden;

import java.util.stream.IntStream;
import merit.ref.kernel.Kernel;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** The local variables of a compiled point, filled from the arguments of {@link PointProgram}. */
final class Frame {
  private static final int INDICES_ARGUMENT = 0;
  private static final int READS_ARGUMENT = 1;
  private static final int STORES_ARGUMENT = 2;
  static final int TABLES_ARGUMENT = 3;
  static final int LOSSES_ARGUMENT = 4;

  private final int[] indices;
  private final int[] variables;
  private final int[] reads;
  private final int[] stores;

  Frame(Kernel kernel, GeneratorAdapter code) {
    Type array = Type.getType(short[].class);
    indices = locals(code, kernel.indices().size(), Type.INT_TYPE);
    variables = locals(code, kernel.variables().size(), Type.LONG_TYPE);
    reads = locals(code, kernel.reads().size(), array);
    stores = locals(code, kernel.stores().size(), array);
    unpack(code, INDICES_ARGUMENT, indices, kernel.parallelCount());
    unpack(code, READS_ARGUMENT, reads, reads.length);
    unpack(code, STORES_ARGUMENT, stores, stores.length);
  }

  int index(int number) {
    return indices[number];
  }

  int variable(int number) {
    return variables[number];
  }

  int read(int number) {
    return reads[number];
  }

  int store(int number) {
    return stores[number];
  }

  private static int[] locals(GeneratorAdapter code, int count, Type type) {
    return IntStream.range(0, count).map(number -> code.newLocal(type)).toArray();
  }

  private static void unpack(GeneratorAdapter code, int argument, int[] locals, int count) {
    for (int number = 0; number < count; number++) {
      code.loadArg(argument);
      code.push(number);
      code.arrayLoad(code.getLocalType(locals[number]));
      code.storeLocal(locals[number]);
    }
  }
}
