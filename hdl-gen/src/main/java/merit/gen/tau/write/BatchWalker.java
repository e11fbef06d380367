package merit.gen.tau.write;

import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.min;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.shifted;
import static merit.hdl.core.Logic.sum;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;

/**
 * Goes through a batch in the order of the memory. The rows form a table, whose columns are
 * neighbours there. So it follows each run of lanes through all columns, before the next run.
 */
final class BatchWalker extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig completes = input("completes", 1, "A batch gets its last results.");
  final List<Batch> batches;
  final Stream<Pick> pick;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  BatchWalker(BuildConfig build) {
    super("BatchWalker", "Cuts a batch of results into chunks, in the order of the memory.");
    this.build = build;
    batches = each(2, half -> input("batch" + half, new Batch(build)));
    pick = output("pick", new Stream<>(new Pick(build)));
  }

  @Override
  protected void build() {
    int bits = build.batchBits();
    int laneBits = build.laneBits();
    Sig waiting = reg("waiting", 2, 0);
    Sig half = reg("half", 1, 0);
    Sig firstRow = reg("firstRow", bits, 0);
    Sig column = reg("column", bits, 0);
    Sig lane = reg("lane", laneBits, 0);
    Sig runOffset = reg("runOffset", Layout.CHUNK_OFFSET_BITS, 0);
    Sig endsRow = wire("endsRow", 1);
    Sig endsBatch = wire("endsBatch", 1);

    Sig store = store(half, endsRow, endsBatch);
    Sig lastUnit = fields.ofStore("lastUnit", build, store, StoreFields::lastUnit);
    Sig runMask = fields.ofStore("runMask", build, store, StoreFields::runMask, laneBits);
    Sig laneMask = fields.ofStore("chunkMask", build, store, StoreFields::chunkMask, laneBits);
    Sig lastLane = fields.get(Layout.LAST_LANE, laneBits);
    Sig columnMask = fields.get(Layout.BATCH.columnMask(), bits);
    Sig lastRow = select("lastRow", half, batches.stream().map(batch -> batch.lastRow).toList());
    Sig columnsLeft = named("columnsLeft", lastRow.and(columnMask).minus(column));
    Sig skipped = fields.ofStore("columnSkip", build, store, StoreFields::columnSkip, bits);

    Sig runEnd = named("runEnd", lane.or(runMask));
    Sig endsRun = named("endsRun", lane.or(laneMask).covers(runMask));
    Sig endsColumns = named("endsColumns", endsRun.and(columnsLeft.atMost(skipped)));
    Sig rowEnd = named("rowEnd", firstRow.or(columnMask));
    endsRow.set(endsColumns.and(runEnd.is(lastLane)));
    endsBatch.set(endsRow.and(rowEnd.is(lastRow.or(columnMask))));
    List<Sig> steps =
        each(
            laneBits,
            bit -> fields.ofStore("runStep" + bit, build, store, s -> s.runStep().get(bit)));
    Sig step = select("runStep", named("risingLaneBit", lowestSet(runEnd.not())), steps);

    Sig advance = named("advance", pick.fire());
    Sig nextLane = named("nextLane", lane.or(laneMask).plus(1).and(lastLane));
    when(advance, () -> lane.set(mux(endsRun.andNot(endsColumns), lane.andNot(runMask), nextLane)));
    when(
        advance.and(endsRun),
        () -> column.set(column.plus(skipped).plus(1).onlyIf(endsColumns.not())));
    when(advance.and(endsColumns), () -> runOffset.set(runOffset.plus(step).onlyIf(endsRow.not())));
    when(advance.and(endsRow), () -> firstRow.set(rowEnd.plus(1).onlyIf(endsBatch.not())));
    when(advance.and(endsBatch), () -> half.set(half.not()));
    Counters.upDown(waiting, completes, advance.and(endsBatch));

    Sig inRun = named("inRun", lane.and(runMask).resize(laneBits + 2));
    Sig units =
        sum(
            List.of(
                inRun,
                inRun.onlyIf(lastUnit.bit(0)),
                shifted(inRun.resize(laneBits + 1), 1).onlyIf(lastUnit.bit(1))),
            inRun.width());
    pick.valid.set(waiting.any());
    pick.data.store.set(store);
    pick.data.endsBatch.set(endsBatch);
    pick.data.lastUnit.set(lastUnit);
    pick.data.joins.set(
        build.joinedRuns() > 1
            ? fields.ofStore("joins", build, store, StoreFields::joins)
            : constant(0, 1));
    pick.data.lastPresent.set(min(columnsLeft, lastUnit).resize(lastUnit.width()));
    pick.data.offset.set(runOffset.plus(named("unitsInRun", units)));
    pick.data.row.set(concat(half, firstRow.or(column)));
    pick.data.lane.set(lane);
    pick.data.laneMask.set(laneMask);
  }

  /** The table's rows take turns: first those of store 0's taps, then those of store 1's. */
  private Sig store(Sig half, Sig endsRow, Sig endsBatch) {
    Sig hasSecond = select("hasSecond", half, batches.stream().map(one -> one.hasSecond).toList());
    if (build.get(Feature.STORES) == 1) {
      ignore(hasSecond);
      return constant(0, 1);
    }
    int bits = build.batchBits();
    Sig turn = reg("turn", bits, 0);
    Sig startsAgain = endsBatch.or(turn.is(fields.get(Layout.BATCH.lastTurn(), bits)));
    when(pick.fire().and(endsRow), () -> turn.set(turn.plus(1).onlyIf(startsAgain.not())));
    return named("store", hasSecond.and(fields.get(Layout.BATCH.secondTurn(), bits).atMost(turn)));
  }
}
