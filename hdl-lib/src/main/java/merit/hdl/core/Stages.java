package merit.hdl.core;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The named stages of a pipeline that never stalls. It carries values from the first stage to the
 * one that needs them, in registers named {@code stage_value}.
 */
public final class Stages<S extends Enum<S>> {
  private final List<S> stages;

  public Stages(List<S> stages) {
    this.stages = List.copyOf(stages);
  }

  /** A value of the first stage, as it arrives in a later one. */
  public Sig carry(String name, Sig value, S to) {
    Sig carried = value;
    for (S stage : upTo(to)) {
      carried = Hdl.delayed(nameIn(stage, name), carried);
    }
    return carried;
  }

  /** The same for a value that must be 0 after a reset. */
  public Sig carryStrobe(String name, Sig value, S to) {
    Sig carried = value;
    for (S stage : upTo(to)) {
      carried = Hdl.delayedStrobe(nameIn(stage, name), carried);
    }
    return carried;
  }

  /**
   * Registers for a bundle in each stage after the first, up to {@code to}. The caller sets the
   * first of them from the first stage, and entry n holds what was there n + 1 cycles ago.
   */
  public <B extends Bundle> Payload<B> carry(String name, Supplier<B> bundle, S to) {
    List<B> copies = upTo(to).stream().map(s -> Hdl.reg(nameIn(s, name), bundle.get())).toList();
    for (int n = 1; n < copies.size(); n++) {
      copies.get(n).set(copies.get(n - 1));
    }
    return new Payload<>(copies);
  }

  /** A bundle on its way through the stages. */
  public record Payload<B>(List<B> copies) {
    /** What the first stage sets. */
    public B entry() {
      return copies.get(0);
    }

    /** The bundle of the operation that entered this many cycles ago. */
    public B ahead(int cycles) {
      return copies.get(cycles - 1);
    }

    public B exit() {
      return ahead(copies.size());
    }
  }

  private List<S> upTo(S last) {
    return stages.subList(1, stages.indexOf(last) + 1);
  }

  private String nameIn(S stage, String name) {
    return stage.name().toLowerCase(Locale.ROOT) + "_" + name;
  }
}
