/**
 * The {@code merit} command: options, engines, reports and exit statuses.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code hdl.*}, {@code gen}, {@code
 * verif.*}, {@code onnx.*}, {@code gpu}, {@code explore.*} and {@code synth.*}.
 */
package merit.cli;
