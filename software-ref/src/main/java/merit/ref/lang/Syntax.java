package merit.ref.lang;

import java.util.List;

/**
 * An expression as written, before it is read as a constant, a subscript or a run-time value.
 *
 * @param token the number, the name or the operator
 */
record Syntax(Form form, Token token, List<Syntax> operands, int height) {
  enum Form {
    NUMBER,
    NAME,
    CALL,
    ACCESS,
    UNARY,
    BINARY,
    CONDITIONAL
  }

  Syntax operand(int number) {
    return operands.get(number);
  }

  /** The leftmost token, where an error about the whole expression points. */
  Token first() {
    return form == Form.BINARY || form == Form.CONDITIONAL ? operand(0).first() : token;
  }
}
