package merit.hdl.blocks;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.concat;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * The low 32 bits of a 32 x 32 product, three cycles later, with a tag that travels beside it. It
 * is cut into 16 x 16 products, so that it is no slower than an ALU.
 */
public final class WideMultiplier extends Component {
  public final Sig start;
  public final Sig a;
  public final Sig b;
  public final Sig tag;
  public final Sig done;
  public final Sig product;
  public final Sig productTag;

  public final Sig busy;

  public WideMultiplier(int tagBits) {
    super("WideMultiplier" + tagBits, "Pipelined 32-bit multiplier for addresses.");
    start = input("start", 1, "The operands are valid.");
    a = input("a", 32, "One factor.");
    b = input("b", 32, "The other.");
    tag = input("tag", tagBits, "Travels with the product.");
    done = output("done", 1, "The product is valid.");
    product = output("product", 32, "The low 32 bits of a * b.");
    productTag = output("productTag", tagBits, "The tag that came with its operands.");
    busy = output("busy", 1, "Some product has started and has not been delivered.");
  }

  @Override
  protected void build() {
    Sig operandsValid = delayedStrobe("operands_valid", start);
    Sig operandsTag = delayed("operands_tag", tag);
    List<Sig> left = delayed("operands_a", a).split(16);
    List<Sig> right = delayed("operands_b", b).split(16);

    Sig partsValid = delayedStrobe("parts_valid", operandsValid);
    Sig partsTag = delayed("parts_tag", operandsTag);
    Sig low = delayed("parts_low", left.get(0).times(right.get(0)));
    Sig middleA = delayed("parts_middleA", left.get(1).times(right.get(0)).resize(16));
    Sig middleB = delayed("parts_middleB", left.get(0).times(right.get(1)).resize(16));

    Sig sumValid = delayedStrobe("sum_valid", partsValid);
    done.set(sumValid);
    productTag.set(delayed("sum_tag", partsTag));
    product.set(delayed("sum", concat(low.from(16).plus(middleA).plus(middleB), low.resize(16))));
    busy.set(operandsValid.or(partsValid).or(sumValid));
  }
}
