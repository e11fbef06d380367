package merit.ref.contract;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that the host writes to define a kernel: after a CLEAR command, the {@link #words}, and then
 * the byte address of each binding's tensor.
 *
 * @param contents the values by the number of their word in {@link Layout}
 */
public record Descriptor(
    BuildConfig build, Map<Integer, Integer> contents, List<Binding> bindings) {
  /** A write to the control port. */
  public record Word(int address, int value) {}

  /** The control-port address that takes the place of a tensor. A tensor may have several. */
  public record Binding(String tensor, int address) {}

  public Descriptor {
    contents = Collections.unmodifiableMap(new TreeMap<>(contents));
    bindings = List.copyOf(bindings);
  }

  /** The writes in their order, with those that turn the pages. */
  public List<Word> words() {
    List<Word> words = new ArrayList<>();
    int shown = 0;
    for (Map.Entry<Integer, Integer> entry : contents.entrySet()) {
      int word = entry.getKey();
      if (word >= Layout.FIRST_PAGED) {
        int page = (word - Layout.FIRST_PAGED) / Layout.PAGE_WORDS;
        if (page != shown) {
          words.add(
              new Word(Registers.descriptorWord(Layout.PAGE.word()), Layout.PAGE.place(page)));
        }
        shown = page;
        word = Layout.PAGE_WINDOW + word % Layout.PAGE_WORDS;
      }
      words.add(new Word(Registers.descriptorWord(word), entry.getValue()));
    }
    return words;
  }

  /** The bytes written, tables aside. */
  public int bytes() {
    long tableWords = contents.keySet().stream().filter(word -> word >= Layout.TABLES).count();
    return Integer.BYTES * (words().size() - (int) tableWords + bindings.size());
  }

  /** Collects fields, and leaves out the words that CLEAR has already made zero. */
  public static final class Builder {
    private final BuildConfig build;
    private final Map<Integer, Integer> words = new TreeMap<>();
    private final List<Binding> bindings = new ArrayList<>();

    public Builder(BuildConfig build) {
      this.build = build;
      List<Integer> signature = Signature.words(build);
      for (int n = 0; n < signature.size(); n++) {
        set(Layout.BUILD.get(n), signature.get(n));
      }
    }

    public void set(Field field, long value) {
      if (value != 0 || field.word() >= Layout.STRIDES) {
        words.merge(field.word(), field.place(value), (a, b) -> a | b);
      }
    }

    /** Sets a field that the hardware adds modulo its width. */
    public void setModulo(Field field, long value) {
      set(field, field.modulo(value));
    }

    public void setInstruction(int pc, Instruction instruction) {
      instruction
          .encode()
          .forEach((n, value) -> words.put(Layout.PROGRAM + Isa.WORDS * pc + n, value));
    }

    public void bind(Field address, String tensor) {
      bindings.add(new Binding(tensor, Registers.descriptorWord(address.word())));
    }

    public Descriptor build() {
      return new Descriptor(build, words, bindings);
    }
  }
}
