package sparkfastfood.it.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The settings that bin/fastfood gives an installation, whose spark-submit here only prints them.
 */
class LauncherIT {
  private static final String CLUSTER = "spark://127.0.0.1:7077";
  private static final String SIMD = "--add-modules=jdk.incubator.vector";

  @TempDir Path root;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.writeString(root.resolve(name), text);
  }

  /** A copy with no sources, so that it never builds. */
  @BeforeEach
  void install() throws IOException {
    for (String name :
        List.of(
            "bin/fastfood",
            "conf/spark-defaults-laptop.conf",
            "conf/spark-defaults-cluster.conf")) {
      write(name, Files.readString(Path.of("..", name)));
    }
    write("examples/target/fastfood-job.jar", "");
    write(
            "spark/bin/spark-submit",
            "#!/bin/sh\nprintf '%s\\n' --conf \"ip=$SPARK_LOCAL_IP\" \"$@\"\n")
        .toFile()
        .setExecutable(true);
  }

  /** What Spark would make of the arguments, with SPARK_LOCAL_IP as "ip". */
  private Properties launch(Map<String, String> environment, String... flags) throws Exception {
    List<String> command =
        new ArrayList<>(List.of("bash", root.resolve("bin/fastfood").toString()));
    command.addAll(List.of(flags));
    command.add("demo");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().keySet().removeIf(name -> name.matches("SPARK_.*|MASTER"));
    builder.environment().put("SPARK_HOME", root.resolve("spark").toString());
    builder.environment().putAll(environment);
    Process process = builder.start();
    List<String> words =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertEquals(0, process.waitFor());
    int given = words.indexOf("--properties-file");
    Path file =
        given < 0 ? root.resolve("spark/conf/spark-defaults.conf") : Path.of(words.get(given + 1));
    Properties settings = new Properties();
    try (Reader reader = Files.exists(file) ? Files.newBufferedReader(file) : Reader.nullReader()) {
      settings.load(reader);
    }
    for (int i = 1; i < words.size(); i++) {
      if (words.get(i - 1).equals("--conf")) {
        String[] setting = words.get(i).split("=", 2);
        settings.put(setting[0], setting[1]);
      }
    }
    return settings;
  }

  private static void assertOnCluster(Properties settings) {
    assertEquals("", settings.get("ip"));
    assertNull(settings.get("spark.driver.bindAddress"));
    assertEquals(CLUSTER, settings.getOrDefault("spark.master", CLUSTER));
  }

  private static void assertOnLoopback(Properties settings) {
    for (String key : List.of("ip", "spark.driver.host", "spark.driver.bindAddress")) {
      assertEquals("127.0.0.1", settings.get(key), key);
    }
  }

  @Test
  void aClustersDriverIsNeverBoundToLoopback() throws Exception {
    assertOnCluster(launch(Map.of(), "--master", CLUSTER));
    assertOnCluster(launch(Map.of(), "--conf", "spark.master=" + CLUSTER));
    assertOnCluster(launch(Map.of("MASTER", "local"), "--conf=spark.master=" + CLUSTER));
    assertOnCluster(launch(Map.of("MASTER", CLUSTER)));
    write("spark/conf/spark-env.sh", "export MASTER=" + CLUSTER + "\n");
    assertOnCluster(launch(Map.of()));
  }

  @Test
  void aLocalMasterIsKeptWhereverItIsNamed() throws Exception {
    assertEquals("local[*]", launch(Map.of()).get("spark.master"));
    assertNull(launch(Map.of("MASTER", "local[3]")).get("spark.master"));
    assertOnLoopback(launch(Map.of("MASTER", CLUSTER), "--master", "local"));
    write("spark/conf/spark-defaults.conf", "spark.master=local[4]\n");
    Properties settings = launch(Map.of("MASTER", CLUSTER));
    assertEquals("local[4]", settings.get("spark.master"));
    assertOnLoopback(settings);
  }

  @Test
  void aLocalRunKeepsTheInstallationsDefaults() throws Exception {
    write(
        "spark/conf/spark-defaults.conf",
        "# spark.master yarn\nspark.master.rest.enabled true\nspark.driver.memory = 9g\r\nspark.driver.host gateway\nspark.driver.defaultJavaOptions -Da=1");
    Properties settings = launch(Map.of(), "--conf", "spark.ui.enabled=true");
    assertOnLoopback(settings);
    assertEquals("9g", settings.get("spark.driver.memory"));
    assertEquals("8", settings.get("spark.sql.shuffle.partitions"));
    assertEquals("true", settings.get("spark.ui.enabled"));
    assertEquals("-Da=1 " + SIMD, settings.get("spark.driver.defaultJavaOptions"));
  }

  @Test
  void anAdministratorsJavaOptionsAreAddedTo() throws Exception {
    write(
        "spark/conf/spark-defaults.conf",
        "spark.master " + CLUSTER + "\nspark.executor.defaultJavaOptions -Da='b c' \\\n-Dd=*\n");
    Properties settings = launch(Map.of());
    assertOnCluster(settings);
    assertEquals("-Da='b c' -Dd=* " + SIMD, settings.get("spark.executor.defaultJavaOptions"));
    assertNull(settings.get("spark.serializer"));
  }
}
