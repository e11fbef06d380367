package merit.ref.golden;

import static org.objectweb.asm.Type.INT_TYPE;

import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Padding;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Emits the bytecode of MERIT transforms and of padding. */
final class AccessCompiler {
  private static final Type MATH = Type.getType(Math.class);

  private final Kernel kernel;
  private final Frame frame;
  private final GeneratorAdapter code;

  AccessCompiler(Kernel kernel, Frame frame, GeneratorAdapter code) {
    this.kernel = kernel;
    this.frame = frame;
    this.code = code;
  }

  /** Pushes the int that a read gives. */
  void read(int number) {
    Access read = kernel.reads().get(number);
    if (!(read.tensor().padding() instanceof Padding.Constant pad)) {
      load(read);
      return;
    }
    Label outside = code.newLabel();
    Label done = code.newLabel();
    for (int axis = 0; axis < read.tensor().rank(); axis++) {
      if (read.canLeave(axis, kernel.extents())) {
        coordinate(read, axis);
        code.ifZCmp(GeneratorAdapter.LT, outside);
        coordinate(read, axis);
        code.push(read.tensor().shape().get(axis));
        code.ifICmp(GeneratorAdapter.GE, outside);
      }
    }
    load(read);
    code.goTo(done);
    code.mark(outside);
    code.push(pad.value());
    code.mark(done);
  }

  /** Pushes the row-major number of the element at the current point. */
  void element(Access access) {
    TensorDecl tensor = access.tensor();
    code.push(0);
    for (int axis = 0; axis < tensor.rank(); axis++) {
      coordinate(access, axis);
      if (tensor.padding() instanceof Padding.Edge && access.canLeave(axis, kernel.extents())) {
        code.push(0);
        code.invokeStatic(MATH, Method.getMethod("int max(int, int)"));
        code.push(tensor.shape().get(axis) - 1);
        code.invokeStatic(MATH, Method.getMethod("int min(int, int)"));
      }
      addTimes(tensor.pitch(axis));
    }
  }

  private void load(Access read) {
    ElementType type = read.tensor().type();
    code.loadLocal(frame.array(read.tensor()));
    element(read);
    code.arrayLoad(Frame.element(type));
    if (!type.isSigned()) {
      code.push(type.max());
      code.math(GeneratorAdapter.AND, INT_TYPE);
    }
  }

  private void coordinate(Access access, int axis) {
    code.push(access.transform().offset(axis));
    for (int index = 0; index < kernel.indices().size(); index++) {
      if (access.transform().axis(index) == axis) {
        code.loadLocal(frame.index(index));
        addTimes(access.transform().stride(index));
      }
    }
  }

  private void addTimes(int factor) {
    // The JIT gives up on a long method, and a kernel may have a hundred taps.
    if (factor != 1) {
      code.push(factor);
      code.math(GeneratorAdapter.MUL, INT_TYPE);
    }
    code.math(GeneratorAdapter.ADD, INT_TYPE);
  }
}
