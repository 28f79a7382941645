package sparkfastfood.model.saved;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Blend;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Partitioning;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.InputLayout;
import sparkfastfood.table.NumberScale;
import sparkfastfood.table.Tokeniser;
import sparkfastfood.table.text.Spelling;

/** Reads the arrays of format versions 1 and 2, which had names of their own. */
final class EarlierFormats {
  private static final String IDENTIFIER = "identifier-like";

  private EarlierFormats() {}

  static KernelMachine machine(NamedArrays arrays) {
    Loss loss = Loss.named(arrays.text("loss"));
    return new KernelMachine(
        FeatureMap.open(arrays.part("map.")),
        new Task(
            loss,
            arrays.ints("classes"),
            arrays.number("labelShift"),
            arrays.number("labelScale"),
            true),
        arrays.doubles("weights"),
        arrays.number("regParam"),
        new Convergence(
            (int) arrays.number("passes"),
            arrays.doubles("objectiveHistory"),
            arrays.number("converged") == 1),
        (int) arrays.number("numClasses", 0),
        arrays.has("variance.factor") ? variance(arrays.part("variance.")) : null,
        arrays.number("cells.count", 0) > 0 ? localModels(arrays.part("cells."), loss) : null);
  }

  private static PredictiveVariance variance(NamedArrays arrays) {
    FeatureMap<?> map = FeatureMap.open(arrays.part("map."));
    return new PredictiveVariance(
        map,
        Matrices.lowerTriangle(arrays.doubles("factor"), map.width()),
        arrays.doubles("centre"),
        arrays.number("atCentre"),
        arrays.number("slope"));
  }

  @SuppressWarnings("unchecked") // Local models' maps are drawn in float.
  private static LocalModels localModels(NamedArrays arrays, Loss loss) {
    List<LocalModels.Layer> layers = new ArrayList<>();
    while (arrays.has(layers.size() + ".cuts")) {
      NamedArrays part = arrays.part(layers.size() + ".");
      layers.add(
          new LocalModels.Layer(
              new Partitioning(
                  part.floats("directions"), part.doubles("cuts"), part.ints("children")),
              (FeatureMap<float[]>) FeatureMap.open(part.part("map.")),
              LocalModels.count(layers)));
    }
    return new LocalModels(
        new LeafSpace(
            (int) arrays.number("firstInput"), arrays.doubles("centre"), arrays.number("scale")),
        layers,
        numbered(arrays, "weights.", "").map(arrays::floats).toList(),
        new Blend(loss, arrays.doubles("blend")));
  }

  /** The prefix with 0, 1 and so on after it, for as long as such an array exists. */
  private static Stream<String> numbered(NamedArrays arrays, String prefix, String suffix) {
    return Stream.iterate(0, i -> arrays.has(prefix + i + suffix), i -> i + 1).map(i -> prefix + i);
  }

  static LearnedMetric metric(NamedArrays arrays) {
    int width = (int) arrays.number("inputWidth");
    LinearMap map =
        arrays.has("matrix")
            ? LinearMap.ofMatrix(
                Matrices.rows(arrays.doubles("matrix"), width, arrays.doubles("offsets").length),
                arrays.doubles("offsets"),
                (int) arrays.number("firstFine"))
            : LinearMap.ofScales(
                width,
                arrays.ints("scaled"),
                arrays.doubles("scales"),
                arrays.number("otherScale"));
    return new LearnedMetric(
        map,
        arrays.number("learned") == 1,
        new InputRow(width, arrays.ints("importance.inputs"), arrays.doubles("importance.values")),
        new InputLayout(arrays.ints("layout.starts"), arrays.texts("layout.columns"), false));
  }

  static FeatureEncoder encoder(NamedArrays arrays) {
    return new FeatureEncoder(
        numbered(arrays, "", ".name").map(prefix -> column(arrays.part(prefix + "."))).toList(),
        false);
  }

  private static ColumnStats column(NamedArrays arrays) {
    ColumnType.Kind kind = ColumnType.Kind.valueOf(arrays.text("kind").toUpperCase(Locale.ROOT));
    ColumnType columnType =
        new ColumnType(
            arrays.text("name"),
            kind,
            kind == ColumnType.Kind.DATE ? ColumnType.Form.OWN_OFFSET : ColumnType.Form.PLAIN,
            new Spelling(
                arrays.texts("missing"),
                arrays.texts("notMissing"),
                arrays.number("decimalComma") == 1,
                arrays.number("dayFirst") == 1),
            arrays.text("unit"),
            ZoneId.of(arrays.text("zone")),
            (int) arrays.number("vectorWidth"),
            Tokeniser.NONE,
            arrays.text("reason"));
    String description =
        arrays.has("description") ? arrays.text("description") : columnType.reason();
    return new ColumnStats(
        columnType,
        description,
        description.equals(IDENTIFIER)
            ? ColumnStats.Standing.IDENTIFIER
            : arrays.number("noteworthy", 0) == 1
                ? ColumnStats.Standing.NOTEWORTHY
                : ColumnStats.Standing.PLAIN,
        arrays.number("usualStrangers", 0),
        arrays.number("nonzeros", 1),
        arrays.number("hashed", 0) == 1,
        arrays.has("cycles") ? numbers(arrays) : null,
        kind == ColumnType.Kind.CATEGORY ? categories(arrays, description) : null,
        kind == ColumnType.Kind.VECTOR
            ? new ColumnStats.Vectors(
                numbered(arrays, "scale.", "").map(name -> scale(arrays.doubles(name))).toList(),
                arrays.doubles("inverseRanges"),
                arrays.number("largest"))
            : null);
  }

  private static ColumnStats.Numbers numbers(NamedArrays arrays) {
    List<String> cycles = arrays.texts("cycles");
    return new ColumnStats.Numbers(
        scale(arrays.doubles("scale")),
        cycles.contains("hour"),
        cycles.contains("weekday"),
        cycles.contains("season"));
  }

  private static NumberScale scale(double[] saved) {
    return new NumberScale(
        saved[0],
        saved[1],
        saved[2],
        saved[3],
        saved[4],
        saved[5] == 1,
        Arrays.copyOfRange(saved, 6, saved.length));
  }

  private static ColumnStats.Categories categories(NamedArrays arrays, String description) {
    double[] counts = arrays.doubles("counts");
    int indicated = (int) arrays.number("indicated");
    return new ColumnStats.Categories(
        arrays.longs("keys"),
        arrays.texts("names"),
        counts,
        arrays.number("rows"),
        (int) arrays.number("frequent"),
        indicated,
        counts.length > 1 && indicated == 0
            ? IDENTIFIER
            : description.replaceFirst("; \\d+ with a value.*|^rare categories.*", ""),
        arrays.has("effects")
            ? new ColumnStats.Others(
                arrays.ints("effectKeys"), (int) arrays.number("targets"), arrays.bytes("effects"))
            : ColumnStats.Others.NONE);
  }
}
