package merit.ref.golden;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.List;
import merit.ref.kernel.Access;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Translates a kernel's loop nest literally into JVM bytecode, so that the JIT compiles it as it
 * would hand-written loops. An interpreter would be too slow to check billions of operations.
 */
final class PointCompiler {
  /** A JVM method holds 64 KB; this is far more than any kernel that fits the hardware. */
  private static final int MAX_NODES = 4000;

  private static final Method CONSTRUCTOR = Method.getMethod("void <init>()");
  private static final Method RUN =
      Method.getMethod("void run(int[], Object[], java.util.List, long[])");

  private final Kernel kernel;
  private final GeneratorAdapter code;
  private final Frame frame;
  private final AccessCompiler accesses;
  private final ExprCompiler expressions;
  private int statementNumber;

  private PointCompiler(Kernel kernel, Arithmetic arithmetic, GeneratorAdapter code) {
    this.kernel = kernel;
    this.code = code;
    frame = new Frame(kernel, code);
    accesses = new AccessCompiler(kernel, frame, code);
    expressions = new ExprCompiler(kernel, arithmetic, frame, accesses, code);
  }

  static PointProgram compile(Kernel kernel, Arithmetic arithmetic) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    String contract = Type.getInternalName(PointProgram.class);
    Type object = Type.getType(Object.class);
    writer.visit(
        V17, ACC_FINAL, contract + "Code", null, object.getInternalName(), new String[] {contract});

    GeneratorAdapter constructor = new GeneratorAdapter(0, CONSTRUCTOR, null, null, writer);
    constructor.loadThis();
    constructor.invokeConstructor(object, CONSTRUCTOR);
    constructor.returnValue();
    constructor.endMethod();

    GeneratorAdapter run = new GeneratorAdapter(ACC_PUBLIC, RUN, null, null, writer);
    if (kernel.product().program().stream().mapToInt(s -> s.value().size()).sum() > MAX_NODES) {
      throw kernel
          .position()
          .error(
              "the kernel has more than "
                  + MAX_NODES
                  + " operators and operands, which is the golden model's limit");
    }
    new PointCompiler(kernel, arithmetic, run).loop(0);
    run.returnValue();
    run.endMethod();
    try {
      Class<?> loaded =
          MethodHandles.lookup().defineHiddenClass(writer.toByteArray(), true).lookupClass();
      return (PointProgram) loaded.getDeclaredConstructor().newInstance();
    } catch (MethodTooLargeException e) {
      throw kernel.position().error("the kernel is too long for the golden model");
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load the compiled kernel", e);
    }
  }

  private void loop(int loop) {
    RangedInnerProduct product = kernel.product();
    if (loop == product.loops()) {
      statements(product.body());
      return;
    }
    int index = kernel.parallelCount() + loop;
    statements(product.before().get(loop));
    code.push(0);
    code.storeLocal(frame.index(index));
    Label top = code.mark();
    loop(loop + 1);
    code.iinc(frame.index(index), 1);
    code.loadLocal(frame.index(index));
    code.push(kernel.extent(index));
    code.ifICmp(GeneratorAdapter.LT, top);
    statements(product.after().get(loop));
  }

  private void statements(List<Statement> statements) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Store store) {
        Access access = kernel.stores().get(store.store());
        code.loadLocal(frame.array(access.tensor()));
        accesses.element(access);
        expressions.saturated(store.value(), access.tensor().type(), statementNumber);
        code.arrayStore(Frame.element(access.tensor().type()));
      } else {
        expressions.wrapped(statement.value(), statementNumber);
        code.storeLocal(frame.variable(((Statement.Assign) statement).variable()));
      }
      statementNumber++;
    }
  }
}
