package merit.ref.kernel;

/** A parallel or accumulation ({@code for}) index, which runs from 0 to {@code extent - 1}. */
public record Index(String name, int extent) {}
