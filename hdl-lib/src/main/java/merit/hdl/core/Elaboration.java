package merit.hdl.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import merit.hdl.bridge.Scopes;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** Turns a component into SystemVerilog. SpinalHDL's state is global, so one runs at a time. */
public final class Elaboration {
  private static final long STACK_BYTES = 16 << 20;

  private static volatile @Nullable Elaboration running;

  /** What goes in front of the top module's name, and of the others. */
  public record Prefixes(String top, String below) {}

  final Prefixes prefixes;
  final Deque<Component> open = new ArrayDeque<>();
  final Map<String, Component> definitions = new LinkedHashMap<>();

  private Elaboration(Prefixes prefixes) {
    this.prefixes = prefixes;
  }

  /** Elaborates {@code top}, with {@code prefix} in front of every module name. */
  public static Rtl of(String prefix, Supplier<? extends Component> top) {
    return of(new Prefixes(prefix, prefix), top);
  }

  public static synchronized Rtl of(Prefixes prefixes, Supplier<? extends Component> top) {
    try {
      return CompletableFuture.supplyAsync(() -> inScratch(prefixes, top), Elaboration::detach)
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** SpinalHDL pins its caller to one core, and after an error leaves its own threads waiting. */
  private static void detach(Runnable work) {
    Thread thread = new Thread(null, work, "elaboration", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
  }

  private static Rtl inScratch(Prefixes prefixes, Supplier<? extends Component> top) {
    try {
      Path scratch = Files.createTempDirectory("merit-rtl");
      try {
        return generate(prefixes, top, scratch);
      } finally {
        running = null;
        PathUtils.deleteDirectory(scratch);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Elaboration current() {
    return Objects.requireNonNull(running, "hardware is only built inside Elaboration.of");
  }

  private static Rtl generate(Prefixes prefixes, Supplier<? extends Component> top, Path scratch)
      throws IOException {
    Scopes.generate(
        scratch.toString(),
        () -> {
          // SpinalHDL calls this a second time to locate an error.
          running = new Elaboration(prefixes);
          Component component = top.get();
          component.finish();
          return component.shell;
        });
    Map<String, String> modules = new LinkedHashMap<>();
    for (Component module : current().definitions.values()) {
      String text = Files.readString(scratch.resolve(module.name() + ".sv"));
      modules.put(module.name(), ModuleText.of(text, module));
    }
    return new Rtl(modules);
  }
}
