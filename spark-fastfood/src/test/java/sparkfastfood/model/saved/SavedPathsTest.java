package sparkfastfood.model.saved;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.model.additive.SortedKeys;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;

/**
 * Pins the saved format. A line may be added to the list, as an optional component of a new format
 * version, but none may change. {@code -Dfastfood.writeDocs=true} writes the list.
 */
class SavedPathsTest {
  private static final Path LIST = Path.of("src/test/resources/saved-paths.txt");
  private static final Map<Class<?>, Class<?>> STAND_INS =
      Map.of(
          FeatureEncoder.class,
          RecordArrays.SavedEncoder.class,
          ParsedRow.class,
          RecordArrays.SavedRow.class,
          SortedKeys.class,
          long[].class);

  private final List<String> lines = new ArrayList<>();
  private final Map<Class<?>, String> firstPaths = new HashMap<>();

  @Test
  void everySavedPathIsListed() throws IOException {
    for (ModelKind kind : ModelKind.values()) {
      list(kind.toString(), kind.type());
    }
    if (Boolean.getBoolean("fastfood.writeDocs")) {
      Files.write(LIST, lines);
    }
    assertEquals(String.join("\n", Files.readAllLines(LIST)), String.join("\n", lines));
  }

  private void list(String path, Type declared) {
    Class<?> raw =
        (Class<?>) (declared instanceof ParameterizedType some ? some.getRawType() : declared);
    Class<?> type = STAND_INS.getOrDefault(raw, raw);
    if (type == List.class) {
      list(path + ".N", ((ParameterizedType) declared).getActualTypeArguments()[0]);
    } else if (type.isEnum()) {
      lines.add(
          path
              + " is one of "
              + Stream.of(type.getEnumConstants())
                  .map(constant -> RecordArrays.savedName((Enum<?>) constant))
                  .toList());
    } else if (type.isSealed()) {
      // Their order depends on the compiler's.
      Class<?>[] kinds = type.getPermittedSubclasses();
      Arrays.sort(kinds, Comparator.comparing(kind -> RecordArrays.savedName(kind)));
      for (Class<?> permitted : kinds) {
        list(path + "(" + RecordArrays.savedName(permitted) + ")", permitted);
      }
    } else if (!type.isRecord()) {
      lines.add(path + " is " + (type == FeatureMap.class ? "a map" : type.getSimpleName()));
    } else if (firstPaths.putIfAbsent(type, path) != null) {
      lines.add(path + " is like " + firstPaths.get(type));
    } else {
      for (RecordComponent component : type.getRecordComponents()) {
        list(path + "." + RecordArrays.savedName(component), component.getGenericType());
      }
    }
  }

  record Earlier(@SavedAs("size") int size) {}

  record Later(
      @SavedAs("size") int renamed,
      @SavedAs(value = "count", optional = true) long count,
      @SavedAs(value = "names", optional = true) List<String> names,
      @SavedAs(value = "siz", optional = true) Earlier inner) {}

  record Stricter(@SavedAs("size") int size, @SavedAs("count") long count) {}

  @Test
  void aComponentIsFoundByItsSavedNameAndOnlyAnOptionalOneMayBeAbsent() {
    NamedArrays earlier = RecordArrays.write("root", Earlier.class, new Earlier(7));
    Later read = (Later) RecordArrays.read("root", Later.class, earlier);
    assertEquals(7, read.renamed());
    assertEquals(0, read.count());
    assertEquals(List.of(), read.names());
    assertNull(read.inner());
    assertThrows(
        IllegalArgumentException.class, () -> RecordArrays.read("root", Stricter.class, earlier));

    Later full = new Later(1, 2, List.of("a"), new Earlier(3));
    assertEquals(
        full,
        RecordArrays.read("root", Later.class, RecordArrays.write("root", Later.class, full)));
  }
}
