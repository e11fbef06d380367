/**
 * What the host's programmer gets: the C driver, headers, kernel images and the register reference.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code ref.tensor}, {@code ref.kernel} and {@code
 * ref.contract}.
 */
package merit.ref.host;
