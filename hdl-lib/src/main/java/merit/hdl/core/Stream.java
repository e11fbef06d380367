package merit.hdl.core;

/** A valid/ready channel. The data moves in a cycle in which both are high. */
public final class Stream<B extends Bundle> extends Bundle {
  public final Sig valid = strobe("valid", 1, "An item is offered.");
  public final Sig ready = reversed("ready", 1, "An offered item is taken.");
  public final B data;

  public Stream(B data) {
    this.data = nested("", data);
  }

  public Sig fire() {
    return valid.and(ready);
  }
}
