package merit.ref.contract;

/** One instruction, with the fields and operand codes of {@link Isa}, and its immediate. */
public record Instruction(
    Opcode opcode,
    int dest,
    int a,
    int b,
    int c,
    int shift,
    int store,
    int restart,
    boolean restartImmediate,
    int immediate) {

  public int encode() {
    return Isa.OPCODE.place(opcode.code())
        | Isa.DEST.place(dest)
        | Isa.A.place(a)
        | Isa.B.place(b)
        | Isa.C.place(c)
        | Isa.SHIFT.place(shift)
        | Isa.STORE.place(store)
        | Isa.RESTART.place(restart)
        | Isa.RESTART_IMMEDIATE.place(restartImmediate ? 1 : 0);
  }

  public boolean usesImmediate() {
    return a == Isa.IMMEDIATE || b == Isa.IMMEDIATE || c == Isa.IMMEDIATE || restartImmediate;
  }
}
