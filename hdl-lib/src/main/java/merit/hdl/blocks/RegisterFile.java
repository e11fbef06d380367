package merit.hdl.blocks;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.hdl.core.Memory;
import merit.hdl.core.Sig;
import org.jspecify.annotations.Nullable;

/**
 * A few words with one write port and any number of read ports, which answer in the same cycle. As
 * an array it becomes LUT RAM on an FPGA; as registers behind AND-OR ports it is smaller in
 * standard cells. It is not a module.
 */
public final class RegisterFile {
  /** How a file of this many words is built. A port's choice is one word, or none. */
  public record Style(int words, boolean asArray) {
    /** The width of a choice, which several files can share. */
    public int choiceBits() {
      return asArray ? 1 + bitsFor(words - 1) : words;
    }

    public Sig choice(Sig enable, Sig word) {
      return asArray
          ? concat(enable, word.resize(choiceBits() - 1).onlyIf(enable))
          : pack(each(words, w -> enable.and(word.is(w))));
    }
  }

  private final @Nullable Memory array;
  private final List<Sig> registers;

  public RegisterFile(String name, Style style, int width) {
    // SpinalHDL gives an array of one word no address.
    array = style.asArray() ? new Memory(name, Math.max(2, style.words()), width) : null;
    registers = each(style.asArray() ? 0 : style.words(), w -> gated(reg(name + w, width)));
  }

  /** The choice must come early, as for {@link Hdl#gated}. */
  public void write(Sig choice, Sig data) {
    if (array != null) {
      array.write(choice.msb(), choice.resize(choice.width() - 1), data);
    }
    for (int w = 0; w < registers.size(); w++) {
      Sig register = registers.get(w);
      when(choice.bit(w), () -> register.set(data));
    }
  }

  /** The chosen word, or zero. */
  public Sig read(Sig choice) {
    return array != null
        ? array.read(choice.resize(choice.width() - 1)).onlyIf(choice.msb())
        : anyOf(each(registers.size(), w -> registers.get(w).onlyIf(choice.bit(w))));
  }
}
