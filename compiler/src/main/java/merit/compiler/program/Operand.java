package merit.compiler.program;

/** An operand before registers, slots and channels are chosen. */
sealed interface Operand {
  Operand ZERO = new Constant(0);

  /** A kernel variable, or past those a temporary. */
  record Value(int id) implements Operand {}

  record Constant(int value) implements Operand {}

  record Index(int index) implements Operand {}

  record Read(int read) implements Operand {}
}
