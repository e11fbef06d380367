package merit.ref.contract;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that the host writes to define a kernel: after a CLEAR command, these words, and then the
 * byte address of each binding's tensor.
 */
public record Descriptor(BuildConfig build, List<Word> words, List<Binding> bindings) {
  /** A write to the control port. */
  public record Word(int address, int value) {}

  /** The control-port address that takes the place of a tensor. A tensor may have several. */
  public record Binding(String tensor, int address) {}

  public Descriptor {
    words = List.copyOf(words);
    bindings = List.copyOf(bindings);
  }

  /** The bytes written, tables aside. */
  public int bytes() {
    long tableWords =
        words.stream()
            .filter(word -> Layout.isTableWord((word.address() - Registers.DESCRIPTOR) / 4))
            .count();
    return 4 * (words.size() - (int) tableWords + bindings.size());
  }

  /** Collects fields, and leaves out the words that CLEAR has already made zero. */
  public static final class Builder {
    private final BuildConfig build;
    private final Map<Integer, Integer> words = new TreeMap<>();
    private final List<Binding> bindings = new ArrayList<>();

    public Builder(BuildConfig build) {
      this.build = build;
      set(Layout.BUILD, Signature.of(build));
    }

    public void set(Field field, long value) {
      if (value != 0) {
        words.merge(field.word(), field.place(value), (a, b) -> a | b);
      }
    }

    /** Sets a field that the hardware adds modulo its width. */
    public void setModulo(Field field, long value) {
      set(field, field.modulo(value));
    }

    public void setInstruction(int pc, Instruction instruction) {
      words.put(Layout.PROGRAM + 2 * pc, instruction.encode());
      if (instruction.usesImmediate()) {
        words.put(Layout.PROGRAM + 2 * pc + 1, instruction.immediate());
      }
    }

    public void bind(Field address, String tensor) {
      bindings.add(new Binding(tensor, addressOf(address.word())));
    }

    public Descriptor build() {
      return new Descriptor(
          build,
          words.entrySet().stream()
              .map(w -> new Word(addressOf(w.getKey()), w.getValue()))
              .toList(),
          bindings);
    }

    private static int addressOf(int word) {
      return Registers.DESCRIPTOR + 4 * word;
    }
  }
}
