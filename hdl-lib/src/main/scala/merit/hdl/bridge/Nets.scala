package merit.hdl.bridge

import spinal.core._

/** SpinalHDL's operators as plain static methods. One bit is a Bool, anything wider a UInt. */
object Nets {
  private def uint(net: BaseType): UInt = net match {
    case bit: Bool => bit.asUInt
    case other     => other.asInstanceOf[UInt]
  }

  private def typed(net: UInt): BaseType = if (net.getBitsWidth == 1) net.asBool else net

  private def bool(net: BaseType): Bool = net.asInstanceOf[Bool]

  def declare(name: String, width: Int): BaseType =
    (if (width == 1) Bool() else UInt(width.bits)).setName(name)

  def constant(value: java.math.BigInteger, width: Int): BaseType =
    if (width == 1) Bool(value.signum != 0) else U(BigInt(value), width.bits)

  def slice(net: BaseType, low: Int, width: Int): BaseType =
    if (width == 1) uint(net)(low) else uint(net)(low, width.bits)

  def concat(highFirst: Array[BaseType]): BaseType = highFirst.map(_.asBits).reduce(_ ## _).asUInt

  def repeat(bit: BaseType, count: Int): BaseType = (bool(bit) #* count).asUInt

  def not(net: BaseType): BaseType = net match {
    case bit: Bool => !bit
    case _         => ~uint(net)
  }

  def binary(operator: String, a: BaseType, b: BaseType): BaseType = (operator, a) match {
    case ("&", bit: Bool)  => bit && bool(b)
    case ("|", bit: Bool)  => bit || bool(b)
    case ("^", bit: Bool)  => bit ^ bool(b)
    case ("==", bit: Bool) => bit === bool(b)
    case ("!=", bit: Bool) => bit =/= bool(b)
    case ("&", _)          => uint(a) & uint(b)
    case ("|", _)          => uint(a) | uint(b)
    case ("^", _)          => uint(a) ^ uint(b)
    case ("==", _)         => uint(a) === uint(b)
    case ("!=", _)         => uint(a) =/= uint(b)
    case ("<", _)          => uint(a) < uint(b)
    case ("+", _)          => typed(uint(a) + uint(b))
    case ("-", _)          => typed(uint(a) - uint(b))
    case ("*", _)          => uint(a) * uint(b)
    case ("signed *", _)   => (uint(a).asSInt * uint(b).asSInt).asUInt
    case ("<<", _)         => typed(uint(a) |<< uint(b))
    case (">>", _)         => typed(uint(a) |>> uint(b))
    case ("signed >>", _)  => (uint(a).asSInt |>> uint(b)).asUInt
    case _                 => throw new IllegalArgumentException(operator)
  }

  def mux(condition: BaseType, ifTrue: BaseType, ifFalse: BaseType): BaseType = ifTrue match {
    case bit: Bool => Mux(bool(condition), bit, bool(ifFalse))
    case _         => Mux(bool(condition), uint(ifTrue), uint(ifFalse))
  }

  def assign(target: BaseType, value: BaseType): Unit = target match {
    case bit: Bool => bit := bool(value)
    case _         => uint(target) := uint(value)
  }

  def memory(name: String, words: Int, width: Int): Mem[UInt] =
    Mem(UInt(width.bits), words).setName(name)

  def write(memory: Mem[UInt], enable: BaseType, address: BaseType, data: BaseType): Unit =
    memory.write(uint(address), uint(data), bool(enable))

  def read(memory: Mem[UInt], address: BaseType): BaseType = typed(memory.readAsync(uint(address)))

  def readClocked(memory: Mem[UInt], enable: BaseType, address: BaseType): BaseType =
    typed(memory.readSync(uint(address), bool(enable)))
}
