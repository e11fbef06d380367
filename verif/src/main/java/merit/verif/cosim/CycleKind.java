package merit.verif.cosim;

/** What a TAU can do with a cycle. */
public enum CycleKind {
  ISSUING("issuing", "issuing"),
  MASKED("maskedLanes", "masked lanes"),
  EXTRA("extraInstructions", "further instructions"),
  RESULT("waitingForResult", "waiting for a result"),
  READ0("waitingForRead0", "waiting for read pipeline 0"),
  READ1("waitingForRead1", "waiting for read pipeline 1"),
  BANK("waitingForBank", "waiting for a bank"),
  WRITE("waitingForWrite", "waiting for the write pipeline"),
  IDLE("idle", "idle");

  private final String key;
  private final String label;

  CycleKind(String key, String label) {
    this.key = key;
    this.label = label;
  }

  /** The name in reports. */
  public String key() {
    return key;
  }

  public String label() {
    return label;
  }
}
