package merit.compiler.program;

/** An operand before registers, slots and channels are chosen. */
sealed interface Operand {
  Operand ZERO = new Constant(0);

  /** A kernel variable, or past those a temporary. */
  record Value(int id) implements Operand {}

  record Constant(int value) implements Operand {}

  record Index(int index) implements Operand {}

  record Read(int read, Part part) implements Operand {}

  /** What one instruction takes of an element. */
  enum Part {
    /** All of it, or of a 32-bit one the low half, signed. */
    SHORT,
    /** Of a 32-bit one, the low half without a sign. */
    LOW,
    HIGH
  }
}
