package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * The bank hash as a shuffle: the paper's X and R. The word at position q of a row goes to the bank
 * whose number is q ^ flip, rotated right by {@code hash} bits. With fewer inputs than banks, input
 * j stands for every position that is j modulo the input count. There is no register.
 */
public final class Omega extends Component {
  public final List<Sig> in;
  public final Sig flip;
  public final Sig hash;
  public final List<Sig> out;

  public Omega(int words, int banks, int width, int maxHash) {
    super(
        "Omega" + words + "to" + banks + "x" + width,
        "Omega stages: XOR each position with flip, then rotate its bits right by hash.");
    in = inputs("inWords", words, width, "The words by position.");
    flip = input("flip", maxHash, "XORed into each position.");
    hash = input("hash", bitsFor(maxHash), "The bits by which positions rotate.");
    out = outputs("outWords", banks, width, "The words by bank.");
  }

  @Override
  protected void build() {
    List<Sig> words = in;
    for (int bit = 0; bit < Math.min(flip.width(), log2(in.size())); bit++) {
      words = exchange(bit, words);
    }
    List<Sig> flipped = words;
    List<Sig> rotated = new ArrayList<>();
    for (int b = 0; b < out.size(); b++) {
      int bank = b;
      List<Sig> choices =
          each(flip.width() + 1, k -> flipped.get(position(bank, k, out.size()) % flipped.size()));
      rotated.add(select("rotated" + bank, hash, choices));
    }
    connect(out, rotated);
    if (in.size() == 1) {
      ignore(flip);
    }
  }

  /** Adds the same shuffle for one bit per position, such as the strobes of a row. */
  public static Sig shuffleBits(String name, Sig bits, Sig flip, Sig hash) {
    Sig plane = bits;
    for (int bit = 0; bit < flip.width(); bit++) {
      plane =
          named(name + "_flipped" + bit, mux(flip.bit(bit), Planes.exchange(plane, bit), plane));
    }
    Sig flipped = plane;
    int banks = bits.width();
    return select(
        name,
        hash,
        each(
            flip.width() + 1,
            k ->
                k == 0
                    ? flipped
                    : pack(each(banks, bank -> flipped.bit(position(bank, k, banks))))));
  }

  /** Undoes the rotation. */
  private static int position(int bank, int k, int banks) {
    return (bank << k | bank >> (log2(banks) - k)) % banks;
  }

  private List<Sig> exchange(int bit, List<Sig> words) {
    return each(
        words.size(),
        p ->
            named(
                "flipped" + bit + "_" + p,
                mux(flip.bit(bit), words.get(p ^ (1 << bit)), words.get(p))));
  }
}
