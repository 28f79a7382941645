package sparkfastfood.learn.additive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.model.Task;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Curve;
import sparkfastfood.model.additive.Design;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.numeric.Simd;

/**
 * The state of an additive fit: the terms, their penalties, and every fold's coefficients. A
 * token's coefficient is its weight. A curve's coefficients are in its {@link CurveBasis}, where
 * the penalty is diagonal.
 */
@SuppressWarnings("EnumOrdinal") // The order of the kinds is fixed.
final class Coefficients {
  /**
   * What the driver holds for a weight in a Newton step: at least 16 vectors, of a float a fold.
   */
  static final int BYTES_PER_WEIGHT = 16 * FoldVector.SIZE * Float.BYTES;

  private static final int KINDS = Penalty.values().length;

  final Task task;
  final Design design;
  final int run;

  /** For each slot, {@code run} values: one for each output and fold. */
  final float[] values;

  /** The ridge penalties' logarithms, by term and then by {@link Penalty}. */
  final double[] penalties;

  /** For each slot, the position of its penalty; -1 for the intercept. */
  final int[] groups;

  private final Terms source;
  private final double noise;
  private final List<@Nullable CurveBasis> bases = new ArrayList<>();
  private final SlotMatrix toWeights = new SlotMatrix();
  private final SlotMatrix fromWeights = new SlotMatrix();

  /**
   * @param noise the label's dispersion, which scales the first guess of every penalty
   */
  Coefficients(Task task, Terms source, List<Term> terms, double[] intercepts, double noise) {
    this.task = task;
    this.source = source;
    this.noise = noise;
    this.design = Design.of(terms);
    this.run = task.outputs() * FoldVector.SIZE;
    DriverMemory.require(
        (long) BYTES_PER_WEIGHT * design.slots() * task.outputs(),
        "the number of columns or classes");
    this.values = new float[design.slots() * run];
    this.penalties = new double[terms.size() * KINDS];
    this.groups = new int[design.slots()];
    groups[0] = -1;
    for (int i = 0; i < run; i++) {
      values[i] = (float) intercepts[i / FoldVector.SIZE];
    }
    Arrays.setAll(penalties, i -> Math.log(noise * kind(i).guess(terms.size())));
    for (int t = 0; t < terms.size(); t++) {
      int first = design.starts()[t];
      Term term = terms.get(t);
      CurveBasis basis =
          term instanceof Curve curve ? CurveBasis.of(curve, source.shape(curve)) : null;
      bases.add(basis);
      for (int i = 0; i < term.slots(); i++) {
        groups[first + i] =
            t * KINDS + (basis != null ? basis.kinds()[i] : Penalty.of((Tokens) term)).ordinal();
      }
      if (basis != null) {
        toWeights.addBlock(first, term.slots(), (i, j) -> basis.shapes()[i][j]);
        fromWeights.addBlock(first, term.slots(), (i, j) -> basis.shapes()[j][i]);
      }
    }
    toWeights.finish();
    fromWeights.finish();
  }

  static Penalty kind(int group) {
    return Penalty.values()[group % KINDS];
  }

  /** With other terms, which start from these coefficients. */
  Coefficients with(List<Term> terms) {
    return with(task, terms, new double[task.outputs()], true);
  }

  /**
   * With other terms, and perhaps for another loss. Terms of a source that both have keep their
   * penalties, and if asked their coefficients.
   */
  Coefficients with(Task other, List<Term> terms, double[] intercepts, boolean warm) {
    Coefficients next = new Coefficients(other, source, terms, intercepts, noise);
    Map<Source, Integer> places = new HashMap<>();
    design.terms().forEach(term -> places.put(term.source(), places.size()));
    System.arraycopy(values, 0, next.values, 0, warm ? run : 0);
    for (int t = 0; t < terms.size(); t++) {
      Integer before = places.get(terms.get(t).source());
      if (before == null) {
        continue;
      }
      System.arraycopy(penalties, before * KINDS, next.penalties, t * KINDS, KINDS);
      Term was = design.terms().get(before);
      for (int slot = 0; warm && slot < was.slots(); slot++) {
        int to = slotIn(terms.get(t), was, slot);
        if (to >= 0) {
          System.arraycopy(
              values,
              (design.starts()[before] + slot) * run,
              next.values,
              (next.design.starts()[t] + to) * run,
              run);
        }
      }
    }
    return next;
  }

  /** Where a slot of a term lies in a term of the same source, or a negative number. */
  private static int slotIn(Term term, Term was, int slot) {
    if (!term.equals(was) && term instanceof Tokens tokens && was instanceof Tokens earlier) {
      return slot < earlier.keys().length ? tokens.find(earlier.keys()[slot]) : -1;
    }
    return slot;
  }

  void setPenalty(int term, double penalty) {
    Arrays.fill(penalties, term * KINDS, (term + 1) * KINDS, Math.log(penalty));
  }

  float[] toWeights(float[] coefficients) {
    return toWeights.times(coefficients, run, coefficients.clone());
  }

  /** From a gradient in the weights, at the start of the sums, to one in the coefficients. */
  float[] fromWeights(float[] sums) {
    return fromWeights.times(sums, run, Arrays.copyOf(sums, values.length));
  }

  /** Each coefficient's penalty. */
  float[] ridges() {
    double[] byGroup = Arrays.stream(penalties).map(Math::exp).toArray();
    float[] ridges = new float[values.length];
    for (int slot = 1; slot < groups.length; slot++) {
      Arrays.fill(ridges, slot * run, (slot + 1) * run, (float) byGroup[groups[slot]]);
    }
    return ridges;
  }

  /**
   * Approximates the Hessian's inverse with a block for each curve, and a diagonal for the tokens.
   */
  UnaryOperator<float[]> preconditioner(float[] sums, float[] ridges) {
    float[] inverse = new float[values.length];
    for (int i = 0; i < inverse.length; i++) {
      inverse[i] = 1 / (sums[values.length + i] + ridges[i] + 1e-6f);
    }
    SlotMatrix blocks = new SlotMatrix();
    for (int t = 0; t < bases.size(); t++) {
      CurveBasis basis = bases.get(t);
      if (basis != null) {
        double[][] block = invert(basis.shapes(), design.starts()[t], sums, ridges);
        blocks.addBlock(design.starts()[t], block.length, (i, j) -> block[i][j]);
      }
    }
    blocks.finish();
    return gradient -> {
      float[] scaled = gradient.clone();
      Simd.floats().centreAndScale(scaled, 0, inverse, scaled.length);
      return blocks.times(gradient, run, scaled);
    };
  }

  private double[][] invert(double[][] shapes, int first, float[] sums, float[] ridges) {
    int size = shapes.length;
    double[][] hessian = new double[size][size];
    for (int k = 0; k < size; k++) {
      double diagonal = 0;
      for (int i = 0; i < run; i++) {
        diagonal += sums[values.length + (first + k) * run + i] / (double) run;
      }
      for (int i = 0; i < size; i++) {
        for (int j = 0; shapes[k][i] != 0 && j < size; j++) {
          hessian[i][j] += diagonal * shapes[k][i] * shapes[k][j];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      // A line is nearly a sum of the waves, and floats must still resolve the inverse.
      hessian[i][i] = hessian[i][i] * (1 + 1e-4) + ridges[(first + i) * run];
    }
    return new LUDecomposition(MatrixUtils.createRealMatrix(hessian), 0)
        .getSolver()
        .getInverse()
        .getData();
  }

  /** Each term's mean squared weight. */
  double[] strengths() {
    float[] weights = toWeights(values);
    double[] strengths = new double[design.terms().size()];
    for (int t = 0; t < strengths.length; t++) {
      double slots = design.terms().get(t).slots();
      for (int i = design.starts()[t] * run; i < design.starts()[t + 1] * run; i++) {
        strengths[t] += weights[i] * weights[i] / slots;
      }
    }
    return strengths;
  }

  /** The given number of sources whose columns have the largest weights, the largest first. */
  List<Source> strongest(List<Source> sources, int count) {
    double[] strengths = strengths();
    Map<Integer, Double> byColumn = new HashMap<>();
    for (int t = 0; t < strengths.length; t++) {
      byColumn.merge(design.terms().get(t).source().column(), strengths[t], Double::sum);
    }
    return sources.stream()
        .sorted(Comparator.comparingDouble(source -> -byColumn.getOrDefault(source.column(), 0.0)))
        .limit(count)
        .toList();
  }

  /** The model of each fold. */
  List<AdditiveModel> folds() {
    float[] all = toWeights(values);
    return IntStream.range(0, FoldVector.SIZE)
        .mapToObj(
            fold -> {
              float[] weights = new float[all.length / FoldVector.SIZE];
              for (int i = 0; i < weights.length; i++) {
                weights[i] = all[i * FoldVector.SIZE + fold];
              }
              for (int t = 0; t < bases.size(); t++) {
                if (design.terms().get(t) instanceof Curve curve
                    && source.shape(curve) != CurveBasis.Smoothness.TIME) {
                  CurveBasis.extend(curve, weights, design.starts()[t], task.outputs());
                }
              }
              return new AdditiveModel(design, task.outputs(), weights);
            })
        .toList();
  }
}
