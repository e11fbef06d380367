package merit.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;

/** The real launcher in an installed layout, over the classes under test. */
record Installation(Path launcher) {
  static Installation at(Path prefix) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectories(prefix.resolve("lib/merit")).resolve("classes.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return launcherIn(prefix.resolve("bin"));
  }

  static Installation launcherIn(Path directory) throws IOException {
    return new Installation(
        Files.copy(
            Path.of(System.getProperty("merit.root"), "merit"),
            Files.createDirectories(directory).resolve("merit"),
            StandardCopyOption.COPY_ATTRIBUTES));
  }

  /** Standard error joins standard output. */
  Process start(Path directory, Map<String, String> environment, String... arguments)
      throws IOException {
    // A test run in the background would hand down an ignored Ctrl-C.
    var builder = new ProcessBuilder("env", "--default-signal=INT", launcher.toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().putAll(environment);
    return builder.directory(directory.toFile()).redirectErrorStream(true).start();
  }
}
