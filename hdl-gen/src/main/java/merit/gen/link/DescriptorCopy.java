package merit.gen.link;

import static merit.hdl.core.Hdl.atEnd;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.each;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;

/**
 * A unit's own registers for the descriptor fields that it uses. Keeping them beside their logic
 * costs a few duplicates, and saves running thousands of wires to every TAU.
 */
public final class DescriptorCopy {
  private final Map<Field, Sig> registers = new LinkedHashMap<>();

  public DescriptorCopy(DescriptorWrite write) {
    atEnd(() -> when(write.valid, () -> load(write)));
  }

  public Sig get(Field field) {
    return get(field, field.width());
  }

  /** The low bits of a field, which are all that this build needs. */
  public Sig get(Field field, int bits) {
    return registers.computeIfAbsent(field, f -> gated(reg(f.name(), bits)));
  }

  public List<Sig> get(List<Field> fields) {
    return get(fields, fields.get(0).width());
  }

  public List<Sig> get(List<Field> fields, int bits) {
    return fields.stream().map(field -> get(field, bits)).toList();
  }

  /** A field of the store with this number. */
  public Sig ofStore(
      String name, BuildConfig build, Sig store, Function<StoreFields, Field> field) {
    return ofStore(name, build, store, field, field.apply(Layout.STORES.get(0)).width());
  }

  public Sig ofStore(
      String name, BuildConfig build, Sig store, Function<StoreFields, Field> field, int bits) {
    return select(
        name,
        store,
        each(build.get(Feature.STORES), s -> get(field.apply(Layout.STORES.get(s)), bits)));
  }

  private void load(DescriptorWrite write) {
    Map<Integer, List<Field>> words = new TreeMap<>();
    for (Field field : registers.keySet()) {
      words.computeIfAbsent(field.word(), w -> new ArrayList<>()).add(field);
    }
    words.forEach(
        (word, fields) ->
            when(
                write.clear.or(write.word.is(word)),
                () -> fields.forEach(f -> get(f).set(write.data.bits(f.low(), get(f).width())))));
  }
}
