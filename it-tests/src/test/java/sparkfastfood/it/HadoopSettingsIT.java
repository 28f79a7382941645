package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;

/** Storage that only the session's settings can reach, as with credentials. */
class HadoopSettingsIT {
  private static final Vector PROBE = Vectors.dense(0.3, -0.2);
  private static final Map<String, String> SETTINGS =
      Map.of("fs.vault.impl", Vault.class.getName(), "fs.vault.impl.disable.cache", "true");

  @TempDir Path folder;

  /** The local disk under another scheme, which can be told to be full. */
  public static final class Vault extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("vault:///");
    }

    @Override
    protected OutputStream createOutputStreamWithMode(
        org.apache.hadoop.fs.Path file, boolean append, FsPermission permission)
        throws IOException {
      if (getConf().getBoolean("vault.full", false)) {
        throw new IOException("The vault is full.");
      }
      return super.createOutputStreamWithMode(file, append, permission);
    }
  }

  @AfterEach
  void forgetTheSettings() {
    Stream.concat(SETTINGS.keySet().stream(), Stream.of("vault.full"))
        .forEach(spark().conf()::unset);
  }

  @Test
  void theSessionsSettingsAreUsedAndAFailedSaveLosesNothing() throws IOException {
    SETTINGS.forEach(spark().conf()::set);
    String path = "vault://" + folder.resolve("model");
    FastfoodModel first = new Fastfood().setSigma(1).setNumComponents(8).fit(disc(5, 1));
    FastfoodModel second = new Fastfood().setSigma(2).setNumComponents(8).fit(disc(5, 1));
    first.save(path);
    spark().conf().set("vault.full", true);
    assertRefused(() -> second.write().overwrite().save(path), "full");
    assertEquals(first.transform(PROBE), FastfoodModel.load(path).transform(PROBE));
    spark().conf().set("vault.full", false);
    second.write().overwrite().save(path);
    assertEquals(second.transform(PROBE), FastfoodModel.load(path).transform(PROBE));
    assertArrayEquals(new String[] {"model"}, folder.toFile().list());
  }
}
