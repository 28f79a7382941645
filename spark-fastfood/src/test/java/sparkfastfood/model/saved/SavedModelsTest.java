package sparkfastfood.model.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.model.FittedTables;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.VectorModel;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.InputLayout;
import sparkfastfood.table.ParsedRow;

class SavedModelsTest {
  private static Object modelOf(ModelKind kind) {
    TableModel table = FittedTables.regression();
    StackedModel.ResidualKernelModel kernel = table.function().stacked().residualKernel();
    return switch (kind) {
      case MAP -> kernel.machine().map();
      case MACHINE -> kernel.machine();
      case METRIC ->
          new LearnedMetric(
              kernel.metric(), true, InputRow.dense(new double[] {1}), InputLayout.UNKNOWN);
      case ENCODER -> table.function().encoder();
      case TABLE -> table;
      case VECTORS ->
          new VectorModel(
              "x",
              List.of(new VectorModel.Scaler(kernel.metric(), new double[0])),
              new VectorModel.MachineScorer(kernel.machine()),
              new double[0]);
    };
  }

  @ParameterizedTest
  @EnumSource(ModelKind.class)
  void everyKindIsSavedAlikeAfterLoading(ModelKind kind) {
    assertEquals(kind, ModelKind.of(modelOf(kind)));
    NamedArrays first = kind.save(modelOf(kind));
    NamedArrays second = kind.save(kind.load(first, 4));
    assertEquals(first.asMap().keySet(), second.asMap().keySet());
    assertArrayEquals(first.asMap().values().toArray(), second.asMap().values().toArray());
  }

  private static byte[] exported() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new Export(FittedTables.regression(), new Export.Options(0.8, Double.NaN)).writeTo(bytes);
    return bytes.toByteArray();
  }

  private static Export read(byte[] bytes) throws IOException {
    return Export.read(new ByteArrayInputStream(bytes), "m.zip");
  }

  /** The archive as a zip tool would pack it again: compressed, and in order of name. */
  private static byte[] repacked(String name, UnaryOperator<byte[]> change) throws IOException {
    Map<String, byte[]> entries = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(exported()))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), zip.readAllBytes());
      }
    }
    entries.compute(name, (key, content) -> change.apply(content));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] withManifest(String pattern, String replacement) throws IOException {
    return repacked(
        "manifest.properties",
        text -> new String(text, UTF_8).replaceFirst(pattern, replacement).getBytes(UTF_8));
  }

  @Test
  void anExportPredictsAlike() throws IOException {
    ParsedRow row = FittedTables.parse(0.3, -0.6, "York");
    for (byte[] bytes : List.of(exported(), withManifest("model=table\n", ""))) {
      Export export = read(bytes);
      assertEquals(new Export.Options(0.8, Double.NaN), export.options());
      assertEquals(
          FittedTables.regression().function().estimate(row, 0.8),
          ((TableModel) export.model()).function().estimate(row, 0.8));
    }
  }

  private static void assertRefused(byte[] bytes, String cause) {
    String message = assertThrows(IllegalArgumentException.class, () -> read(bytes)).getMessage();
    assertTrue(message.contains(cause) && message.contains("m.zip"), message);
  }

  @Test
  void aFileCutAnywhereIsTruncated() throws IOException {
    byte[] whole = exported();
    for (int kept :
        new int[] {0, 1, 40, 200, whole.length / 2, whole.length - 30, whole.length - 1}) {
      assertRefused(Arrays.copyOf(whole, kept), "truncated");
    }
  }

  @Test
  void otherFaultsAreNamed() throws IOException {
    for (int at : new int[] {60, 100, exported().length / 2}) {
      byte[] flipped = exported();
      flipped[at] ^= 1;
      assertRefused(flipped, "is damaged");
    }
    assertRefused("a,b\n1,2\n".getBytes(UTF_8), "not an exported model");
    assertRefused(withManifest("spark-fastfood-export", "other"), "not an exported model");
    assertRefused(withManifest("formatVersion=\\d+", "formatVersion=99"), "newer");
    assertRefused(withManifest("sha256=.", "sha256=x"), "checksum");
    assertRefused(withManifest("model=table", "model=vectors"), "is damaged");
    assertRefused(repacked("arrays.bin", arrays -> null), "does not describe");
    assertRefused(
        repacked("arrays.bin", arrays -> ByteBuffer.wrap(arrays).putInt(0, 1 << 30).array()),
        "declares more bytes");
  }
}
