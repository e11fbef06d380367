/**
 * Running outside programs: in temporary folders, several at a time, and never past our own exit.
 *
 * <p>May use {@code ref} and {@code ref.io}.
 */
package merit.sim.tool;
