package merit.sim.model;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import merit.ref.ToolException;

/**
 * A simulator child process, spoken to over its standard input and output (see {@code pipe.h}). The
 * child exits when the pipe closes, so it never outlives the JVM. For one thread at a time.
 */
public final class SimProcess implements AutoCloseable {
  private static final int HEAD_WORDS = 3;
  private static final long PROGRESS = 1;
  private static final long FAILED = 2;

  private final Process process;
  private LongConsumer progress = done -> {};

  /** The answer to a request. Its bytes are little-endian. */
  public record Reply(LongBuffer words, ByteBuffer bytes) {
    public String text() {
      return UTF_8.decode(bytes.duplicate()).toString();
    }
  }

  public SimProcess(BuiltModel model) {
    try {
      // The RTL may name files for $readmem.
      process =
          new ProcessBuilder(model.executable().toString())
              .directory(model.rtl().toFile())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
    } catch (IOException e) {
      throw new ToolException(
          "cannot start the simulator (" + e.getMessage() + "). Delete " + model.folder(), e);
    }
  }

  public void onProgress(LongConsumer listener) {
    progress = listener;
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public Reply call(Enum<?> command, long... words) {
    return call(command, new byte[0], words);
  }

  public Reply call(Enum<?> command, Path file) {
    return call(command, file.toAbsolutePath().toString().getBytes(UTF_8));
  }

  /** Commands are numbered by their place in an enum that the native side repeats. */
  @SuppressWarnings("EnumOrdinal")
  public Reply call(Enum<?> command, byte[] bytes, long... words) {
    var head = ByteBuffer.allocate((HEAD_WORDS + words.length) * Long.BYTES).order(LITTLE_ENDIAN);
    head.asLongBuffer().put(command.ordinal()).put(words.length).put(bytes.length).put(words);
    try {
      process.getOutputStream().write(head.array());
      process.getOutputStream().write(bytes);
      process.getOutputStream().flush();
      return awaitReply();
    } catch (IOException e) {
      close();
      String status = process.isAlive() ? "" : " with exit status " + process.exitValue();
      throw new ToolException("the simulator has stopped" + status, e);
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private Reply awaitReply() throws IOException {
    while (true) {
      LongBuffer head = receive(HEAD_WORDS * Long.BYTES).asLongBuffer();
      var reply = new Reply(receive(head.get(1) * Long.BYTES).asLongBuffer(), receive(head.get(2)));
      if (head.get(0) == FAILED) {
        var kind = SimulationFailure.Kind.values()[(int) reply.words().get(0)];
        throw new SimulationFailure(kind, reply.text());
      }
      if (head.get(0) != PROGRESS) {
        return reply;
      }
      report(reply.words().get(0));
    }
  }

  /** A request cannot be taken back, so leaving it half-way ends the process. */
  private void report(long done) {
    try {
      if (Thread.currentThread().isInterrupted()) {
        throw new ToolException("the simulation was interrupted");
      }
      progress.accept(done);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private ByteBuffer receive(long count) throws IOException {
    byte[] bytes = new byte[Math.toIntExact(count)];
    if (process.getInputStream().readNBytes(bytes, 0, bytes.length) != count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
  }

  @Override
  public void close() {
    process.destroyForcibly();
    try {
      process.waitFor(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
