/**
 * The only Scala, in src/main/scala: it calls SpinalHDL and does the work of its compiler plugin.
 *
 * <p>May use no other package.
 */
package merit.hdl.bridge;
