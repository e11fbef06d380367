package merit.verif.sim;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import merit.ref.contract.Bus;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import merit.sim.model.SimProcess;

/**
 * The simulated memory: little-endian, and seeded noise wherever nothing was written. Access from
 * here takes no simulated time, and goes in chunks so that a tensor is never held twice.
 */
public final class SimulatedMemory {
  private static final int CHUNK = 1 << 18;

  private final SimProcess process;

  private interface Mover {
    void move(long address, int first, int count);
  }

  SimulatedMemory(SimProcess process) {
    this.process = process;
  }

  public void write(long address, byte[] data) {
    inChunks(
        address,
        data.length,
        Byte.BYTES,
        (at, first, count) ->
            process.call(Command.WRITE_MEMORY, Arrays.copyOfRange(data, first, first + count), at));
  }

  public void write(long address, Tensor tensor) {
    inChunks(
        address,
        tensor.size(),
        tensor.type().bytes(),
        (at, first, count) -> process.call(Command.WRITE_MEMORY, tensor.toBytes(first, count), at));
  }

  public byte[] readBytes(long address, int length) {
    byte[] data = new byte[length];
    inChunks(
        address, length, Byte.BYTES, (at, first, count) -> read(at, count).get(data, first, count));
    return data;
  }

  public Tensor read(long address, List<Integer> shape, ElementType type) {
    Tensor tensor = Tensor.zeros(shape, type);
    inChunks(
        address,
        tensor.size(),
        type.bytes(),
        (at, first, count) -> tensor.setBytes(first, count, read(at, count * type.bytes())));
    return tensor;
  }

  public void fill(AddressRange range, byte value) {
    process.call(Command.FILL_MEMORY, range.start(), range.bytes(), value);
  }

  /**
   * Fails the run on any read outside the bus lines that {@code reads} touch, and on any written
   * byte outside {@code writes}. After a restart all of memory is allowed.
   */
  public void allow(List<AddressRange> reads, List<AddressRange> writes) {
    LongStream ends = ends(Stream.concat(reads.stream(), writes.stream()));
    process.call(Command.ALLOW, LongStream.concat(LongStream.of(reads.size()), ends).toArray());
  }

  /** The same for writes to the shared SRAM of a watched design. */
  public void allowShared(List<AddressRange> writes) {
    process.call(Command.ALLOW_SHARED, ends(writes.stream()).toArray());
  }

  /** What the bench has seen written to the shared SRAM, and 0 where it has seen nothing. */
  public byte[] readShared(long offset, int length) {
    byte[] data = new byte[length];
    process.call(Command.READ_SHARED, offset, length).bytes().get(data);
    return data;
  }

  /** Fails the run on a burst whose signals are not those of this ATTRIBUTES register. */
  public void expectAttributes(int attributes) {
    process.call(
        Command.EXPECT_ATTRIBUTES,
        Bus.attributeFields().stream().mapToLong(field -> field.extract(attributes)).toArray());
  }

  /** Replaces the errors that reads get. */
  public void failReads(BusError error) {
    inject(0, error);
  }

  /** Replaces the errors that writes get. */
  public void failWrites(BusError error) {
    inject(1, error);
  }

  /** The traffic since the last restart. */
  public Traffic traffic() {
    var counts = process.call(Command.TRAFFIC).words();
    return new Traffic(
        counts.get(), counts.get(), counts.get(), counts.get(), counts.get(), counts.get());
  }

  private static LongStream ends(Stream<AddressRange> ranges) {
    return ranges.flatMapToLong(range -> LongStream.of(range.start(), range.end()));
  }

  private void inject(int direction, BusError error) {
    AddressRange range = error.range();
    process.call(
        Command.INJECT_ERROR,
        direction,
        error.nthBurst(),
        range.bytes() == 0 ? 0 : range.start(),
        range.bytes() == 0 ? 0 : range.end(),
        error.response().code);
  }

  private ByteBuffer read(long address, int bytes) {
    return process.call(Command.READ_MEMORY, address, bytes).bytes();
  }

  private static void inChunks(long address, int elements, int elementBytes, Mover mover) {
    var range = new AddressRange(address, (long) elements * elementBytes);
    for (long first = 0; first < elements; first += CHUNK) {
      mover.move(
          range.start() + first * elementBytes,
          (int) first,
          (int) Math.min(CHUNK, elements - first));
    }
  }
}
