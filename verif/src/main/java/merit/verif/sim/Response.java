package merit.verif.sim;

/** An AXI response. */
public enum Response {
  OKAY(0),
  SLVERR(2),
  DECERR(3);

  final int code;

  Response(int code) {
    this.code = code;
  }

  static Response of(long code) {
    return code == OKAY.code ? OKAY : code == SLVERR.code ? SLVERR : DECERR;
  }
}
