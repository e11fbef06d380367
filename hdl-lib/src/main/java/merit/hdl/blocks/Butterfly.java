package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Hdl;
import merit.hdl.core.Sig;

/**
 * A butterfly network: log2(n) stages of 2-to-1 multiplexers, with no register. The stage for the
 * highest position bit comes first. Each node chooses for itself, so the network also broadcasts.
 */
public final class Butterfly extends Component {
  private static final String SWAP =
      "Bit p of word i: in the stage for bit i, node p takes position p ^ 2^i.";

  public final List<Sig> in;
  public final List<Sig> out;

  public final List<Sig> swap;

  private Butterfly(int words, int width, boolean portForEachWord) {
    super(
        "Butterfly" + words + "x" + width,
        "Butterfly network: a stage of switches for each bit of a position, the highest first.");
    in = ports(Hdl::input, "in", words, width, portForEachWord, "The words by position.");
    swap = ports(Hdl::input, "swap", log2(words), words, portForEachWord, SWAP);
    out = ports(Hdl::output, "out", words, width, portForEachWord, "The words after all stages.");
  }

  /** With its words packed in vectors. */
  public Butterfly(int words, int width) {
    this(words, width, false);
  }

  /** With a port for each word, as a top module. */
  public static Butterfly alone(int words, int width) {
    return new Butterfly(words, width, true);
  }

  private interface Port {
    Sig declare(String name, int width, String comment);
  }

  private static List<Sig> ports(
      Port port, String name, int count, int width, boolean apart, String comment) {
    return apart
        ? each(count, n -> port.declare(name + n, width, comment))
        : port.declare(name + "Words", count * width, count + " x " + width + " bits. " + comment)
            .split(width);
  }

  @Override
  protected void build() {
    List<Sig> words = in;
    for (int bit = swap.size() - 1; bit >= 0; bit--) {
      words = stage(bit, words);
    }
    connect(out, words);
  }

  private List<Sig> stage(int bit, List<Sig> words) {
    return each(
        words.size(),
        p ->
            named(
                "stage" + bit + "_" + p,
                mux(swap.get(bit).bit(p), words.get(p ^ (1 << bit)), words.get(p))));
  }

  /** Adds a butterfly whose output j is {@code words[(j + amount) mod n]}. */
  public static List<Sig> rotate(String name, List<Sig> words, Sig amount) {
    Butterfly network = instance(name, () -> new Butterfly(words.size(), words.get(0).width()));
    connect(network.in, words);
    connect(
        network.swap,
        each(network.swap.size(), bit -> pack(each(words.size(), p -> swaps(amount, bit, p)))));
    return network.out;
  }

  /** A node swaps if the amount's bit differs from the carry into that bit. */
  private static Sig swaps(Sig amount, int bit, int position) {
    int lowMask = (1 << bit) - 1;
    int source = position & lowMask;
    return source == lowMask
        ? amount.bit(bit)
        : amount.bit(bit).xor(constant(source, bit).below(amount.bits(0, bit)));
  }
}
