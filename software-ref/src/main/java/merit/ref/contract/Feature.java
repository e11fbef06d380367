package merit.ref.contract;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.ref.BadInputException;
import merit.ref.kernel.Limits;

/**
 * The build options that add or leave out a part of the processor. Each is a number; one with
 * labels is written as a word, and its number is the word's place.
 */
public enum Feature implements BuildOption {
  TERMS("terms", 1, List.of(1, 4, 8, 16)),
  MAPPING("mapping", 0, "generic", "cells", "dsp48"),
  REGISTERS("registers", Isa.REGISTERS, range(4, Isa.REGISTERS)),
  FOR_INDICES("forIndices", Limits.FOR_INDICES, range(2, Limits.FOR_INDICES)),
  PARALLEL_INDICES("parallelIndices", Limits.PARALLEL_INDICES, range(2, Limits.PARALLEL_INDICES)),
  TILE_DIMS("tileDims", Limits.RANK, range(3, Limits.RANK)),
  STORES("stores", Limits.STORES, range(1, Limits.STORES)),
  TABLES("tables", Limits.TABLES, range(0, Limits.TABLES)),
  PROGRAM_WORDS("programWords", Isa.PROGRAM_WORDS, List.of(32, 64, 128, Isa.PROGRAM_WORDS)),
  RESCALE("rescale", 1, "no", "yes"),
  COUNTERS("counters", 1, "no", "yes"),
  ADDRESS_BITS("addressBits", Layout.ADDRESS_BITS, range(Layout.ADDRESS_BITS, Long.SIZE)),
  QOS("qos", 0, "no", "yes"),
  WRITE_ROWS("writeRows", 64, List.of(4, 8, 32, 64, 128, 2 << Layout.BATCH_BITS));

  private final String key;
  private final int standard;

  @SuppressWarnings("ImmutableEnumChecker") // Both lists are unmodifiable.
  private final List<Integer> choices;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> labels;

  Feature(String key, int standard, List<Integer> choices) {
    this(key, standard, choices, List.of());
  }

  Feature(String key, int standard, String... labels) {
    this(key, standard, range(0, labels.length - 1), List.of(labels));
  }

  Feature(String key, int standard, List<Integer> choices, List<String> labels) {
    this.key = key;
    this.standard = standard;
    this.choices = choices;
    this.labels = labels;
  }

  @Override
  public String key() {
    return key;
  }

  /** The default build's value. */
  public int standard() {
    return standard;
  }

  public List<Integer> choices() {
    return choices;
  }

  @Override
  public boolean isWord() {
    return !labels.isEmpty();
  }

  @Override
  public String text(int value) {
    return isWord() ? labels.get(value) : String.valueOf(value);
  }

  @Override
  public int of(BuildConfig build) {
    return build.get(this);
  }

  @Override
  public BuildConfig.Builder set(BuildConfig.Builder builder, int value) {
    return builder.set(this, value);
  }

  @Override
  public int parse(String text) {
    return choices.stream()
        .filter(value -> text(value).equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> refusal(text));
  }

  BadInputException refusal(String given) {
    if (this == ADDRESS_BITS) {
      return new BadInputException(flag() + " must be from " + standard + " to 64, not " + given);
    }
    String all = choices.stream().map(this::text).collect(Collectors.joining(", "));
    return new BadInputException(flag() + " must be one of " + all + ", not " + given);
  }

  private static List<Integer> range(int first, int last) {
    return IntStream.rangeClosed(first, last).boxed().toList();
  }
}
