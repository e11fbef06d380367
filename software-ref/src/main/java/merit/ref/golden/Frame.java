package merit.ref.golden;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** The local variables of a compiled point, filled from the arguments of {@link PointProgram}. */
final class Frame {
  private static final int INDICES_ARGUMENT = 0;
  private static final int ARRAYS_ARGUMENT = 1;
  static final int TABLES_ARGUMENT = 2;
  static final int LOSSES_ARGUMENT = 3;

  private final int[] indices;
  private final int[] variables;
  private final Map<String, Integer> arrays = new HashMap<>();

  Frame(Kernel kernel, GeneratorAdapter code) {
    indices = locals(code, kernel.indices().size(), Type.INT_TYPE);
    variables = locals(code, kernel.variables().size(), Type.LONG_TYPE);
    for (int index = 0; index < kernel.parallelCount(); index++) {
      unpack(code, INDICES_ARGUMENT, index, Type.INT_TYPE);
      code.storeLocal(indices[index]);
    }
    for (TensorDecl tensor : tensors(kernel)) {
      Type array = Type.getType("[" + element(tensor.type()).getDescriptor());
      unpack(code, ARRAYS_ARGUMENT, arrays.size(), Type.getType(Object.class));
      code.checkCast(array);
      arrays.put(tensor.name(), code.newLocal(array));
      code.storeLocal(array(tensor));
    }
  }

  /** The tensors that the kernel reads or stores, in the order of their arrays. */
  static List<TensorDecl> tensors(Kernel kernel) {
    return Stream.concat(kernel.reads().stream(), kernel.stores().stream())
        .map(Access::tensor)
        .distinct()
        .toList();
  }

  /** What the array of a tensor is made of. */
  static Type element(ElementType type) {
    return switch (type) {
      case INT8, UINT8 -> Type.BYTE_TYPE;
      case INT16 -> Type.SHORT_TYPE;
      case INT32 -> Type.INT_TYPE;
    };
  }

  int index(int number) {
    return indices[number];
  }

  int variable(int number) {
    return variables[number];
  }

  int array(TensorDecl tensor) {
    return Objects.requireNonNull(arrays.get(tensor.name()));
  }

  private static int[] locals(GeneratorAdapter code, int count, Type type) {
    return IntStream.range(0, count).map(number -> code.newLocal(type)).toArray();
  }

  private static void unpack(GeneratorAdapter code, int argument, int number, Type type) {
    code.loadArg(argument);
    code.push(number);
    code.arrayLoad(type);
  }
}
