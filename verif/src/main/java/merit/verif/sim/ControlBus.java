package merit.verif.sim;

import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import merit.sim.model.SimProcess;
import merit.sim.model.SimulationFailure;

/** The design's control port. Each access advances the clock. Offsets are in bytes. */
public final class ControlBus {
  private static final int ALL_BYTES = 0xf;

  private final SimProcess process;

  /** One write. Bit i of {@code strobes} enables byte i. */
  public record Write(int offset, int value, int strobes) {
    public Write(int offset, int value) {
      this(offset, value, ALL_BYTES);
    }
  }

  /** The design's answer to one access. */
  public record Answer(int value, Response response) {}

  ControlBus(SimProcess process) {
    this.process = process;
  }

  public void write(int offset, int value) {
    write(List.of(new Write(offset, value)));
  }

  /** Writes in order, in one exchange with the simulator. An error response is a failure. */
  public void write(List<Write> writes) {
    requireOkay(true, writes);
  }

  public int read(int offset) {
    return readAll(offset)[0];
  }

  /** Reads in order, in one exchange with the simulator. An error response is a failure. */
  public int[] readAll(int... offsets) {
    return requireOkay(false, Arrays.stream(offsets).mapToObj(at -> new Write(at, 0)).toList());
  }

  /** What these reads would give after the write. Neither happens, and no time passes. */
  public int[] peekAfter(Write write, int... offsets) {
    LongStream words =
        LongStream.concat(
            LongStream.of(write.offset(), write.value()), Arrays.stream(offsets).asLongStream());
    LongBuffer reply = process.call(Command.PEEK, words.toArray()).words();
    return IntStream.range(0, offsets.length).map(n -> (int) reply.get(n)).toArray();
  }

  public Response tryWrite(Write write) {
    return access(true, List.of(write)).get(0).response();
  }

  public Answer tryRead(int offset) {
    return access(false, List.of(new Write(offset, 0))).get(0);
  }

  private int[] requireOkay(boolean write, List<Write> batch) {
    List<Answer> answers = access(write, batch);
    for (int i = 0; i < answers.size(); i++) {
      Response response = answers.get(i).response();
      if (response != Response.OKAY) {
        throw new SimulationFailure(
            SimulationFailure.Kind.PROTOCOL,
            "the %s of register 0x%x was refused with %s"
                .formatted(write ? "write" : "read", batch.get(i).offset(), response));
      }
    }
    return answers.stream().mapToInt(Answer::value).toArray();
  }

  private List<Answer> access(boolean write, List<Write> batch) {
    var words = LongStream.builder().add(write ? 1 : 0);
    batch.forEach(one -> words.add(one.offset()).add(one.value()).add(one.strobes()));
    LongBuffer reply = process.call(Command.ACCESS, words.build().toArray()).words();
    var answers = new ArrayList<Answer>();
    while (reply.hasRemaining()) {
      answers.add(new Answer((int) reply.get(), Response.of(reply.get())));
    }
    return answers;
  }
}
