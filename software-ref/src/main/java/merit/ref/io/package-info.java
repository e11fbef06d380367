/**
 * Reading text as people save it, and writing files whole or not at all.
 *
 * <p>May use {@code ref}.
 */
package merit.ref.io;
