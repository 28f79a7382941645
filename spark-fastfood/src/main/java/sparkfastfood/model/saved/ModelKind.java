package sparkfastfood.model.saved;

import java.io.Serializable;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.VectorModel;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.FeatureEncoder;

/** The kinds of model that are saved. Each saved model declares its own. */
public enum ModelKind {
  MAP("map", FeatureMap.class),
  MACHINE("machine", KernelMachine.class),
  METRIC("metric", LearnedMetric.class),
  ENCODER("encoder", FeatureEncoder.class),
  TABLE("table", TableModel.class),
  /** Only exports hold this kind. */
  VECTORS("vectors", VectorModel.class);

  /** Recorded in every saved model. A test keeps it equal to the build's version. */
  public static final String LIBRARY_VERSION = "0.1.0";

  /** The first format version whose arrays are named after the records that they hold. */
  private static final int RECORDS_SINCE = 3;

  private final String savedName;
  private final Class<?> type;

  ModelKind(String savedName, Class<?> type) {
    this.savedName = savedName;
    this.type = type;
  }

  public static ModelKind of(Object model) {
    return Stream.of(values())
        .filter(kind -> kind.type.isInstance(model))
        .findFirst()
        .orElseThrow();
  }

  Class<?> type() {
    return type;
  }

  public NamedArrays save(Object model) {
    return RecordArrays.write(toString(), type, model);
  }

  /** The version is that of the stages' format. */
  public Serializable load(NamedArrays arrays, int version) {
    return version >= RECORDS_SINCE
        ? (Serializable) RecordArrays.read(toString(), type, arrays)
        : switch (this) {
          case MAP -> FeatureMap.open(arrays);
          case MACHINE -> EarlierFormats.machine(arrays);
          case METRIC -> EarlierFormats.metric(arrays);
          case ENCODER -> EarlierFormats.encoder(arrays);
          case TABLE, VECTORS ->
              throw new IllegalArgumentException(
                  "Format version " + version + " has no models of kind " + this + ".");
        };
  }

  @Override
  public String toString() {
    return savedName;
  }
}
