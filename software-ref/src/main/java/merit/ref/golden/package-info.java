/**
 * The golden model. It runs a kernel as written and knows no tiles, banks or instructions, so it
 * catches the compiler's mistakes as well as the hardware's.
 *
 * <p>May use {@code ref}, {@code ref.tensor} and {@code ref.kernel}.
 */
package merit.ref.golden;
