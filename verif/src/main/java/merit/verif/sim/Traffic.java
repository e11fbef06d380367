package merit.verif.sim;

/**
 * What crossed the master port.
 *
 * @param readBytes whole beats requested
 * @param writeBytes whole beats written
 * @param strobedBytes the written bytes that had their strobe set
 * @param errors injected error responses
 */
public record Traffic(
    long readBytes,
    long writeBytes,
    long strobedBytes,
    long readBursts,
    long writeBursts,
    long errors) {

  public Traffic since(Traffic earlier) {
    return new Traffic(
        readBytes - earlier.readBytes,
        writeBytes - earlier.writeBytes,
        strobedBytes - earlier.strobedBytes,
        readBursts - earlier.readBursts,
        writeBursts - earlier.writeBursts,
        errors - earlier.errors);
  }
}
