package sparkfastfood.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** The features of a map with landmarks: the kernel's value between a row and each. Thread-safe. */
final class LandmarkFeatures<A> {
  private final Loops<A> loops;
  private final Landmarks<A> landmarks;
  private final RadialTable kernel;
  private final MapSettings settings;
  private volatile @Nullable NarrowedWeights<A> lastWeights;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record NarrowedWeights<A>(double[] weights, A narrowed) {}

  LandmarkFeatures(MapSettings settings, NamedArrays arrays, Loops<A> loops) {
    this.loops = loops;
    this.settings = settings;
    this.landmarks = Landmarks.open(arrays, settings.width(), loops);
    this.kernel = new RadialTable(settings);
  }

  /** An array shorter than the map's width gets only its first features. */
  void write(List<InputRow> rows, A[] out) {
    landmarks.squaredDistances(rows, out);
    double sigma = settings.sigma() / landmarks.length();
    for (int r = 0; r < rows.size(); r++) {
      kernel.evaluate(
          loops, out[r], sigma, out[r], Math.min(landmarks.count(), loops.length(out[r])));
    }
  }

  /**
   * A model's weights in this precision, converted once. Each row reads them all, and as doubles
   * they would push the landmarks out of the cache.
   */
  A narrowed(double[] weights) {
    NarrowedWeights<A> last = lastWeights;
    if (last == null || last.weights != weights) {
      last = new NarrowedWeights<>(weights, loops.convert(weights));
      lastWeights = last;
    }
    return last.narrowed;
  }

  List<InputRow> rows() {
    return landmarks.rows(settings.inputWidth());
  }

  Featurizer<A> featurizer() {
    A[] one = loops.allocate(1, 0);
    return (indices, values, out) -> {
      one[0] = out;
      write(List.of(new InputRow(settings.inputWidth(), indices, values)), one);
    };
  }
}
