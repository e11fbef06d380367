package merit.ref.host;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.ListFormat;
import merit.ref.contract.ListFormat.Operation;
import merit.ref.contract.Registers;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;

/** Turns commands into entries. It follows what the descriptor holds, and writes only changes. */
final class ListEncoder {
  private record Entry(Operation operation, int target, int value) {
    static Entry of(Operation operation, int value) {
      return new Entry(operation, 0, value);
    }
  }

  private final BuildConfig build;
  private final List<Entry> entries = new ArrayList<>();

  /** The last write to each descriptor word. A register that has none is zero. */
  private final Map<Integer, Entry> loaded = new TreeMap<>();

  /** The entries that each copy so far took. */
  private final List<Integer> pieces = new ArrayList<>();

  private ListEncoder(BuildConfig build) {
    this.build = build;
  }

  static byte[] encode(CommandList list) {
    ListEncoder encoder = new ListEncoder(list.build());
    List<Run> runs = list.runs();
    int started = 0;
    encoder.entries.add(Entry.of(Operation.CLEAR, 0));
    encoder.load(new Descriptor.Builder(list.build()).build(), Map.of());
    for (ListCommand command : list.commands()) {
      // The next descriptor goes in ahead of a wait, while the copies are still under way.
      if (!(command instanceof Copy) && started < runs.size()) {
        encoder.load(runs.get(started).descriptor(), runs.get(started).tensors());
      }
      if (command instanceof Copy copy) {
        encoder.copy(copy);
      } else if (command instanceof Wait wait) {
        encoder.await(wait.unfinished());
      } else {
        encoder.entries.add(Entry.of(Operation.RUN, 0));
        started++;
      }
    }
    return encoder.finish();
  }

  private void load(Descriptor descriptor, Map<String, Location> tensors) {
    Map<Integer, Entry> wanted = new TreeMap<>();
    loaded.keySet().stream()
        .filter(ListEncoder::isRegister)
        .forEach(word -> wanted.put(word, zero(word)));
    descriptor
        .contents()
        .forEach((word, value) -> wanted.put(word, new Entry(Operation.SET, word, value)));
    for (Descriptor.Binding binding : descriptor.bindings()) {
      int word = (binding.address() - Registers.DESCRIPTOR) / Integer.BYTES;
      Location at = Objects.requireNonNull(tensors.get(binding.tensor()));
      int offset = (int) at.offset();
      wanted.put(
          word,
          at.isShared()
              ? new Entry(Operation.SET_SHARED, word, offset - (1 << Bus.SEGMENT_BITS))
              : new Entry(Operation.SET_DRAM, word, offset));
    }
    wanted.forEach(
        (word, entry) -> {
          Entry before = loaded.put(word, entry);
          if (!entry.equals(before == null && isRegister(word) ? zero(word) : before)) {
            entries.add(entry);
          }
        });
  }

  private void copy(Copy copy) {
    Field span = ListFormat.copySpan(build);
    int line = build.lineBytes();
    int count = 0;
    for (long done = 0; done < copy.bytes(); count++) {
      long skipped = (copy.from() + done) / line % (1 << ListFormat.GROUP_BITS);
      long left = CommandList.wholeLines(build, copy.bytes() - done) / line;
      long lines = Math.min(left, (1L << span.width()) - skipped);
      int target =
          ListFormat.copyLine(build).place((copy.to() + done) / line)
              | span.place(skipped + lines - 1);
      entries.add(new Entry(Operation.COPY, target, (int) (copy.from() + done)));
      done += lines * line;
    }
    pieces.add(count);
  }

  private void await(int unfinished) {
    if (unfinished < pieces.size()) {
      int allowed =
          pieces.subList(pieces.size() - unfinished, pieces.size()).stream().mapToInt(n -> n).sum();
      // No more than the queue and the copy in hand can be unfinished.
      if (allowed <= ListFormat.QUEUED_COPIES) {
        entries.add(Entry.of(Operation.WAIT, allowed));
      }
    }
  }

  private byte[] finish() {
    // Hardware with any width of bus then finds the end, and reads nothing after it.
    int group = ListFormat.ALIGNMENT / ListFormat.ENTRY_BYTES;
    do {
      entries.add(Entry.of(Operation.END, 0));
    } while (entries.size() % group != 0);
    ByteBuffer bytes = ByteBuffer.allocate(entries.size() * ListFormat.ENTRY_BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    for (Entry entry : entries) {
      bytes.putInt(entry.value);
      bytes.putInt(
          ListFormat.OPERATION.place(entry.operation.code())
              | ListFormat.TARGET.place(entry.target));
    }
    return bytes.array();
  }

  private static boolean isRegister(int word) {
    return word < Layout.STRIDES;
  }

  private static Entry zero(int word) {
    return new Entry(Operation.SET, word, 0);
  }
}
