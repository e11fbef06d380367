package merit.verif.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.compiler.tiling.Plan;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Field;
import merit.ref.contract.LaneFields;
import merit.ref.contract.Layout;
import merit.ref.contract.LoopFields;
import merit.ref.contract.ReadFields;
import merit.ref.contract.Registers;
import merit.ref.contract.Signature;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.verif.draw.KernelGenerator;
import merit.verif.draw.Repertoire;
import merit.verif.regression.BuildDrawer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DescriptorPropertiesTest {
  @Property(tries = 50, seed = "1")
  void everyFieldKeepsItsValueAmongAllTheOthers(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Field> fields = new ArrayList<>(Layout.fields());
    fields.removeAll(Layout.BUILD);
    fields.remove(Layout.PAGE);
    fields.addAll(
        Layout.arrayFields().stream()
            .filter(field -> field.word() < Layout.TABLES)
            .distinct()
            .toList());
    for (int entry = 0; entry < Limits.TABLES * Limits.MAX_INDEXED_ENTRIES; entry++) {
      fields.add(Layout.tableEntry(entry % Limits.TABLES, entry / Limits.TABLES));
    }
    Descriptor.Builder builder = new Descriptor.Builder(Benches.ODD);
    Map<Field, Long> values = new HashMap<>();
    for (Field field : fields) {
      long size = 1L << field.width();
      long value = random.nextInt(4) == 0 ? 0 : random.nextLong(-size / 2, size);
      builder.set(field, value);
      values.put(field, Math.floorMod(value, size));
    }
    Descriptor descriptor = builder.build();
    values.forEach(
        (field, value) -> assertThat(get(descriptor, field)).as(field.name()).isEqualTo(value));
    assertThat((int) get(descriptor, Layout.BUILD.get(0))).isEqualTo(Signature.of(Benches.ODD));
  }

  @Property(tries = 200, seed = "2")
  void aValueThatDoesNotFitIsNeverCut(@ForAll int which, @ForAll short excess) {
    Field field = Layout.fields().get(Math.floorMod(which, Layout.fields().size()));
    long value =
        excess >= 0 ? (1L << field.width()) + excess : excess - (1L << (field.width() - 1));
    assertThatThrownBy(() -> new Descriptor.Builder(Benches.ODD).set(field, value))
        .hasMessageContaining(field.name());
  }

  @Property(tries = 60, seed = "3")
  void aKernelsDescriptorDecodesToItsExtentsAndFitsTheBuild(@ForAll long seed) {
    BuildConfig build = BuildDrawer.draw(seed, 1).get(0);
    Kernel kernel = KernelGenerator.generate(seed, Repertoire.of(build));
    CompiledKernel compiled;
    try {
      compiled = KernelCompiler.compileWithRandomPlan(kernel, build, seed);
    } catch (BadInputException pastALimit) {
      net.jqwik.api.Assume.that(false);
      return;
    }
    Descriptor descriptor = compiled.descriptor();
    Plan plan = compiled.plan();
    for (int index = 0; index < plan.tiling().indices(); index++) {
      long terms = 1L << plan.form().termBits(build, index);
      long lastTerm = terms > 1 ? get(descriptor, Layout.LAST_TERM) : 0;
      assertThat(extent(descriptor, plan.slot(index), terms) + lastTerm)
          .isEqualTo(plan.kernel().extent(index));
    }
    assertThat(
            Stream.concat(
                descriptor.words().stream().map(Descriptor.Word::address),
                descriptor.bindings().stream().map(Descriptor.Binding::address)))
        .allMatch(at -> at >= Registers.DESCRIPTOR && at < 1 << Registers.ADDRESS_BITS);
    assertThat(descriptor.bindings())
        .noneMatch(
            binding ->
                descriptor.contents().containsKey((binding.address() - Registers.DESCRIPTOR) / 4));
    for (int pipeline = 0; pipeline < Layout.PIPELINES; pipeline++) {
      int first = pipeline * Layout.CHANNELS_PER_PIPELINE;
      int rows = build.readRows(pipeline);
      assertThat(
              Layout.READS.subList(first, first + Layout.CHANNELS_PER_PIPELINE).stream()
                  .flatMap(read -> bufferRows(descriptor, read).boxed()))
          .doesNotHaveDuplicates()
          .allMatch(row -> row < rows);
    }
  }

  private static long extent(Descriptor descriptor, int slot, long terms) {
    LoopFields loop = Layout.LOOPS.get(slot);
    long lastWarp = get(descriptor, loop.edgeCount());
    if (slot < descriptor.build().loopSlots()) {
      return get(descriptor, loop.lastTile()) + terms * lastWarp + 1;
    }
    LaneFields lanes = Layout.LANES.get(slot - descriptor.build().loopSlots());
    long bits = get(descriptor, lanes.laneBits());
    long all = descriptor.build().lanes();
    long inside = (all - Long.bitCount(get(descriptor, lanes.edgeLanes()))) / (all >> bits);
    return get(descriptor, loop.lastTile()) + (lastWarp << bits) + inside;
  }

  private static LongStream bufferRows(Descriptor descriptor, ReadFields read) {
    long first = get(descriptor, read.firstRow());
    return LongStream.range(
        first, first + get(descriptor, read.tiles()) * get(descriptor, read.tileRows()));
  }

  /** Follows the writes as the control port does. */
  private static long get(Descriptor descriptor, Field field) {
    long page = 0;
    long value = 0;
    for (Descriptor.Word write : descriptor.words()) {
      long word = (write.address() - Registers.DESCRIPTOR) / 4L;
      page = word == Layout.PAGE.word() ? write.value() : page;
      word +=
          word < Layout.PAGE_WINDOW
              ? 0
              : page * Layout.PAGE_WORDS + Layout.FIRST_PAGED - Layout.PAGE_WINDOW;
      value = word == field.word() ? field.extract(write.value()) : value;
    }
    return value;
  }
}
