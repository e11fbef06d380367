/**
 * Hardware in plain Java: components, signals, streams and stages, and the SystemVerilog that they
 * become.
 *
 * <p>May use {@code hdl.bridge}.
 */
package merit.hdl.core;
