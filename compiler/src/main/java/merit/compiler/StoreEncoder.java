package merit.compiler;

import java.util.List;
import merit.compiler.form.StoreTaps;
import merit.compiler.tiling.Batching;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.StorePlan;
import merit.compiler.tiling.Tiling;
import merit.ref.contract.BatchFields;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;
import merit.ref.contract.Terms;

/**
 * Writes the fields of a plan's stores: their transforms, their taps, and how batches sort them.
 */
record StoreEncoder(Plan plan, Descriptor.Builder out) {
  void encode() {
    for (int store = 0; store < plan.stores().size(); store++) {
      transform(plan.stores().get(store).group(), store);
      runs(plan.stores().get(store), Layout.STORES.get(store));
    }
    batch(plan.batching());
  }

  private void transform(StoreTaps.Group store, int number) {
    Tiling tiling = plan.tiling();
    StoreFields fields = Layout.STORES.get(number);
    TermList terms = new TermList(out, Terms.ofStore(number));
    terms.add(Terms.ONE, Terms.ADDRESS, store.offset());
    for (int index = 0; index < tiling.indices(); index++) {
      int slot = tiling.slot(index);
      terms.addUnlessZero(slot, Terms.ADDRESS, tiling.tiles(index) > 1 ? store.stride(index) : 0);
      if (tiling.count(index) > 1) {
        out.setModulo(
            Layout.storeStride(number, slot), store.stride(index) << tiling.laneBits(index));
      }
    }
    out.bind(fields.address(), store.access().tensor().name());
    out.set(fields.terms(), terms.count());
    out.set(fields.narrow(), store.unitBytes() == 1 ? 1 : 0);
    out.set(fields.wide(), store.halves() - 1L);
  }

  private void runs(StorePlan store, StoreFields fields) {
    out.set(fields.lastUnit(), (long) store.units() * store.joined() - 1);
    out.set(fields.joins(), store.joined() > 1 ? 1 : 0);
    out.set(fields.runMask(), store.runLanes() - 1L);
    out.set(fields.chunkMask(), store.chunkLanes(plan.build()) - 1L);
    out.set(fields.columnSkip(), store.columnStep() - 1L);
    long lowerBits = 0;
    for (int bit = store.runBits(); bit < store.laneStrides().size(); bit++) {
      // A short run keeps its place among the lanes of a chunk, which so starts earlier.
      boolean inChunk = store.joined() == 1 && 1 << bit < plan.build().chunkLanes(store.units());
      long stride = store.laneStrides().get(bit) - (inChunk ? (long) store.units() << bit : 0);
      out.setModulo(fields.runStep().get(bit), stride - lowerBits);
      lowerBits += stride;
    }
  }

  private void batch(Batching batching) {
    BatchFields fields = Layout.BATCH;
    StoreTaps taps = batching.taps();
    int pitch = batching.pitch();
    out.set(fields.innerSlots(), slots(batching.inner()));
    out.set(fields.outerSlots(), slots(batching.outer()));
    out.setModulo(fields.innerStep(), batching.inner().isEmpty() ? 0 : batching.innerStep());
    out.setModulo(fields.outerStep(), batching.outerPoints() == 1 ? 0 : batching.outerStep());
    out.set(fields.lastOuter(), (batching.outerPoints() - 1L) * batching.outerStep());
    out.set(fields.columnMask(), pitch - 1L);
    out.set(fields.lastTapRow(), (taps.lines() - 1L) * pitch + taps.columns() - 1);
    if (taps.isBatched() && taps.groups().size() > 1) {
      out.set(fields.lastTurn(), taps.lines() - 1L);
      out.set(fields.secondTurn(), taps.groups().get(0).lines());
    }
    for (int number = 0; number < taps.taps().size(); number++) {
      StoreTaps.Tap tap = taps.taps().get(number);
      out.set(Layout.tapOffset(number), tap.offset());
      out.set(Layout.tapRow(number), (long) tap.line() * pitch + tap.column());
    }
  }

  private long slots(List<Integer> indices) {
    return indices.stream().mapToLong(index -> 1L << plan.slot(index)).sum();
  }
}
