package merit.compiler;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import merit.compiler.form.DenseSum;
import merit.compiler.program.Assembly;
import merit.compiler.tiling.Box;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.ReadPlan;
import merit.compiler.tiling.Tiling;
import merit.ref.contract.Descriptor;
import merit.ref.contract.LaneFields;
import merit.ref.contract.Layout;
import merit.ref.contract.LoopFields;
import merit.ref.contract.ReadFields;
import merit.ref.contract.Terms;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Padding;
import merit.ref.kernel.TensorDecl;

/** Writes a plan into the fields of {@link Layout}. */
final class DescriptorEncoder {
  private final Plan plan;
  private final Tiling tiling;
  private final Descriptor.Builder out;

  private DescriptorEncoder(Plan plan) {
    this.plan = plan;
    tiling = plan.tiling();
    out = new Descriptor.Builder(plan.build());
  }

  static Descriptor encode(Plan plan, Assembly assembly) {
    DescriptorEncoder encoder = new DescriptorEncoder(plan);
    assembly.writeTo(encoder.out, plan.build().loopSlots());
    encoder.indices();
    encoder.prologue();
    encoder.denseSum();
    plan.reads().forEach(encoder::read);
    new StoreEncoder(plan, encoder.out).encode();
    encoder.tables();
    return encoder.out.build();
  }

  private void indices() {
    int loops = tiling.indices() - tiling.parallel();
    out.set(Layout.LAST_LANE, (1L << tiling.usedLaneBits()) - 1);
    out.set(Layout.LAST_TAU, tiling.usedTaus() - 1L);
    out.set(Layout.SAVED, plan.savedRegisters());
    out.set(Layout.OUTER_LOOPS, (1L << loops) - (1L << (loops - tiling.outerLoops())));
    for (int index = 0; index < tiling.indices(); index++) {
      LoopFields fields = Layout.LOOPS.get(tiling.slot(index));
      long fullTiles = tiling.tiles(index) - 1L;
      out.set(fields.tile(), fullTiles == 0 ? 0 : tiling.tile(index));
      out.set(fields.lastTile(), fullTiles * tiling.tile(index));
      out.set(fields.lastCount(), tiling.count(index) - 1L);
      out.set(fields.edgeCount(), tiling.warps(index) - fullTiles * tiling.count(index) - 1);
      if (index < tiling.parallel()) {
        lanes(index, Layout.LANES.get(tiling.slot(index) - plan.build().loopSlots()));
      }
    }
  }

  private void prologue() {
    if (plan.program().prologueCycles() > 0) {
      long loops = (1L << plan.build().loopSlots()) - 1;
      out.set(
          Layout.PROLOGUE,
          loops | plan.insidePrologue().stream().mapToLong(j -> 1L << tiling.slot(j)).sum());
    }
  }

  private void denseSum() {
    DenseSum sum = plan.form().dense();
    if (sum != null) {
      out.set(Layout.LAST_TERM, (tiling.extent(tiling.indices() - 1) - 1) % plan.build().terms());
      out.set(Layout.TRANSPOSED, plan.transposed() ? 1 : 0);
      out.set(Layout.BY_COLUMN, sum.isByColumn() ? 1 : 0);
    }
  }

  private void lanes(int index, LaneFields fields) {
    int bits = tiling.laneBits(index);
    int shift = bits == 0 ? 0 : tiling.laneShift(index);
    int lastValue = (tiling.extent(index) - 1) % (1 << bits);
    out.set(
        fields.lastStep(), (tiling.steps(index) - 1L) * tiling.grid(index) * tiling.tile(index));
    out.set(fields.lastTau(), tiling.grid(index) - 1L);
    out.set(fields.laneShift(), shift);
    out.set(fields.laneBits(), bits);
    out.set(
        fields.edgeLanes(),
        mask(plan.build().lanes(), lane -> (lane >> shift) % (1 << bits) > lastValue));
  }

  private void read(ReadPlan read) {
    ReadFields fields = Layout.READS.get(tiling.channel(read.group()));
    TensorDecl tensor = read.access().tensor();
    out.set(fields.padEdge(), tensor.padding() instanceof Padding.Edge ? 1 : 0);
    int pad = tensor.padding() instanceof Padding.Constant constant ? constant.value() : 0;
    long element = (1L << tensor.type().bits()) - 1;
    out.set(fields.padValue(), (pad & element) * (0xFFFFFFFFL / element));
    out.set(fields.leaders(), tausAtZero(index -> !read.dependsOn(index)));
    out.set(fields.sharers(), tausAtZero(read::dependsOn));

    long kept = 0;
    for (int n = 0; n < read.keptIndices(); n++) {
      int index = tiling.fromFastest(n);
      kept |= tiling.steps(index) > 1 ? 1L << tiling.slot(index) : 0;
    }
    out.set(read.isLate() ? fields.fetchLast() : fields.fetchFirst(), kept);
    out.set(fields.releaseLast(), kept);
    footprint(read, fields);
    buffer(read, fields);
  }

  private void footprint(ReadPlan read, ReadFields fields) {
    int channel = tiling.channel(read.group());
    int element = read.elementBytes();
    Box box = read.box();
    TermList terms = new TermList(out, channel);
    terms.addTensor(read.access().tensor().name());
    terms.addUnlessZero(Terms.ONE, Terms.ADDRESS, element * box.offset());
    for (int d = 0; d < box.dims().size(); d++) {
      Box.Dim dim = box.dims().get(d);
      terms.addUnlessZero(Terms.ONE, d, dim.origin());
      out.set(Terms.dimMax(channel, d), dim.max());
      out.set(Terms.dimLast(channel, d), dim.length() - 1);
      out.setModulo(Terms.dimStride(channel, d), element * dim.stride());
      out.setModulo(Terms.dimPitch(channel, d), read.layout().pitches().get(d));
    }
    for (int index = 0; index < tiling.indices(); index++) {
      if (read.dependsOn(index) && read.fetched().tiles(index) > 1) {
        int dim = box.dimOf(index);
        terms.add(
            tiling.slot(index),
            dim < 0 ? Terms.ADDRESS : dim,
            (dim < 0 ? element : 1) * box.step(index));
      }
    }
    out.set(fields.terms(), terms.count());
    out.set(fields.lastDim(), box.dims().size() - 1L);
  }

  private void buffer(ReadPlan read, ReadFields fields) {
    long firstByte = 0;
    for (int index = 0; index < tiling.indices(); index++) {
      long stride = read.bufferStride(index);
      firstByte -= Math.min(0, stride) * (read.fetched().tile(index) - 1);
      if (read.fetched().tile(index) > tiling.tile(index)) {
        out.setModulo(fields.stepStride(), stride * tiling.tile(index));
      }
      if (tiling.count(index) > 1) {
        out.setModulo(
            Layout.bufferStride(tiling.channel(read.group()), tiling.slot(index)),
            stride << tiling.laneBits(index));
      }
    }
    out.set(fields.firstRow(), read.firstRow());
    out.set(fields.firstByte(), firstByte);
    out.set(fields.tiles(), read.tiles());
    out.set(fields.tileRows(), read.rows());
    out.set(fields.hash(), read.layout().hash().k());
    for (int bit = 0; bit < plan.build().laneBits(); bit++) {
      out.setModulo(fields.laneStride().get(bit), read.layout().laneStrides().get(bit));
    }
  }

  private void tables() {
    for (int table = 0; table < plan.kernel().tables().size(); table++) {
      List<Integer> entries = plan.kernel().tables().get(table).entries();
      int last = entries.size() - 1;
      out.set(Layout.LAST_ENTRY.get(table), last);
      for (int entry = 0; entry <= Math.min(last + 1, Limits.MAX_INDEXED_ENTRIES - 1); entry++) {
        out.set(Layout.tableEntry(table, entry), entries.get(Math.min(entry, last)));
      }
    }
  }

  /** The TAUs that are first in the grid along all the given indices. */
  private long tausAtZero(IntPredicate indices) {
    return mask(
        tiling.usedTaus(),
        tau -> {
          int rest = tau;
          for (int n = 0; n < tiling.indices(); n++) {
            int index = tiling.fromFastest(n);
            if (rest % tiling.grid(index) != 0 && indices.test(index)) {
              return false;
            }
            rest /= tiling.grid(index);
          }
          return true;
        });
  }

  private static long mask(int bits, IntPredicate isSet) {
    return IntStream.range(0, bits).filter(isSet).mapToLong(bit -> 1L << bit).sum();
  }
}
