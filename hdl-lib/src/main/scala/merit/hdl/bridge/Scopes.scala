package merit.hdl.bridge

import java.util.function.Supplier
import spinal.core._
import spinal.idslplugin.Location

/** SpinalHDL's components, clock domains and conditional scopes as plain static methods. */
object Scopes {
  private class Definition extends Component
  private class Repeat extends BlackBox

  /** Opens a component. A repeat only names a module that another instance defines. */
  def open(name: String, repeat: Boolean): Component =
    (if (repeat) new Repeat else new Definition).setDefinitionName(name, noMerge = true)

  /** Does what SpinalHDL's compiler plugin would do after a constructor. */
  def close(component: Component): Unit = component.postInitCallback()

  def atTopOf(component: Component, body: Supplier[BaseType]): BaseType =
    component.dslBody.on(body.get)

  def domain(clock: BaseType): ClockDomain =
    ClockDomain(clock.asInstanceOf[Bool], config = ClockDomainConfig(resetKind = SYNC))

  def domain(clock: BaseType, reset: BaseType, activeLow: Boolean): ClockDomain = ClockDomain(
    clock.asInstanceOf[Bool],
    reset.asInstanceOf[Bool],
    config = ClockDomainConfig(resetKind = SYNC, resetActiveLevel = if (activeLow) LOW else HIGH)
  )

  def inDomain[T](domain: ClockDomain, body: Supplier[T]): T = domain.on(body.get)

  def resetTo(register: BaseType, value: BaseType): Unit = register.init(value)

  def branch(condition: BaseType, ifTrue: Runnable, ifFalse: Runnable): Unit =
    when(condition.asInstanceOf[Bool])(ifTrue.run()).otherwise(ifFalse.run())

  /** A case statement whose last arm is the default. */
  def cases(selector: BaseType, arms: Array[Runnable]): Unit = switch(selector.asInstanceOf[UInt]) {
    for (value <- 0 until arms.length - 1) is(value)(arms(value).run())
    default(arms.last.run())
  }

  /** The name reaches the output as the file name in the assertion's comment. */
  def check(name: String, condition: BaseType): Unit =
    spinal.core.assert(condition.asInstanceOf[Bool])(new Location(name, 0, 0))

  def generate(directory: String, top: Supplier[Component]): Unit =
    Console.withOut(new java.io.ByteArrayOutputStream) {
      SpinalConfig(
        targetDirectory = directory,
        oneFilePerComponent = true,
        formalAsserts = true,
        nameWhenByFile = false,
        inlineConditionalExpression = true,
        cutLongExpressions = false,
        headerWithRepoHash = false,
        withTimescale = false,
        printFilelist = false
      ).generateSystemVerilog(top.get)
    }
}
