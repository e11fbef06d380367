package merit.ref.contract;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lays fields one after another. A field never crosses from one word into the next. */
final class FieldPacker {
  private final List<Field> fields = new ArrayList<>();
  private int word;
  private int bit;

  Field add(String name, int width, String meaning) {
    if (bit + width > Integer.SIZE) {
      newWord();
    }
    Field field = new Field(name, word, bit, width, meaning);
    bit += width;
    fields.add(field);
    return field;
  }

  List<Field> add(String name, int count, int width, String meaning) {
    return IntStream.range(0, count).mapToObj(i -> add(name + i, width, meaning)).toList();
  }

  FieldPacker newWord() {
    if (bit > 0) {
      word++;
      bit = 0;
    }
    return this;
  }

  List<Field> fields() {
    return List.copyOf(fields);
  }
}
