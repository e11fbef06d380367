package merit.ref.contract;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;

/**
 * One instruction, with the fields and operand codes of {@link Isa}.
 *
 * @param reads one for each read pipeline
 */
public record Instruction(
    Opcode opcode,
    int dest,
    int a,
    int b,
    int c,
    int shift,
    boolean byLane,
    Store store,
    int restart,
    int restartFrom,
    List<Read> reads,
    int immediate) {

  /** How a read operand is taken from the buffer. */
  public record Read(int format, int tap) {
    public static final Read PLAIN = new Read(0, 0);
  }

  /**
   * Where the result goes besides.
   *
   * @param number 1 + that of the store, or 0 for none
   */
  public record Store(int number, int tap, boolean upper, int depth, boolean endsPoint) {
    public static final Store NONE = new Store(0, 0, false, 0, false);
  }

  public boolean stores() {
    return store.number > 0;
  }

  /** One that neither stores nor restarts, and reads signed half words. */
  public static Instruction of(Opcode opcode, int dest, int a, int b, int c, int immediate) {
    List<Read> reads = Collections.nCopies(Layout.PIPELINES, Read.PLAIN);
    return new Instruction(opcode, dest, a, b, c, 0, false, Store.NONE, 0, 0, reads, immediate);
  }

  /** The words that the instruction needs, by their number. */
  public Map<Integer, Integer> encode() {
    Map<Integer, Integer> words = new TreeMap<>();
    ObjIntConsumer<Field> put =
        (field, value) -> words.merge(field.word(), field.place(value), (x, y) -> x | y);
    put.accept(Isa.OPCODE, opcode.code());
    put.accept(Isa.DEST, dest);
    put.accept(Isa.A, a);
    put.accept(Isa.B, b);
    put.accept(Isa.C, c);
    put.accept(Isa.SHIFT, shift);
    put.accept(Isa.BY_LANE, byLane ? 1 : 0);
    put.accept(Isa.STORE, store.number);
    put.accept(Isa.UPPER, store.upper ? 1 : 0);
    put.accept(Isa.STORE_TAP, store.tap);
    put.accept(Isa.STORE_DEPTH, store.depth);
    put.accept(Isa.ENDS_POINT, store.endsPoint ? 1 : 0);
    put.accept(Isa.RESTART, restart);
    put.accept(Isa.RESTART_FROM, restartFrom);
    for (int p = 0; p < reads.size() && Math.max(b, c) >= Isa.READ; p++) {
      put.accept(Isa.FORMAT.get(p), reads.get(p).format());
      put.accept(Isa.TAP.get(p), reads.get(p).tap());
    }
    if (List.of(a, b, c, restartFrom).contains(Isa.IMMEDIATE)) {
      words.put(Isa.IMMEDIATE_WORD, immediate);
    }
    return words;
  }
}
