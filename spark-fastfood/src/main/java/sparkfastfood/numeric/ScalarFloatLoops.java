package sparkfastfood.numeric;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The loops over floats in plain Java. The vector loops inherit those that gain nothing. */
class ScalarFloatLoops implements Loops<float[]> {
  @Override
  public float[] allocate(int length) {
    return new float[length];
  }

  @Override
  public float[][] allocate(int rows, int length) {
    return new float[rows][length];
  }

  @Override
  public double epsilon() {
    float one = 1;
    return Math.ulp(one);
  }

  @Override
  public float[] convert(double[] values) {
    if (ScalarFloatTrig.WIDE) {
      return (float[]) (Object) values;
    }
    float[] out = new float[values.length];
    narrow(values, 0, 1, out, 0, values.length);
    return out;
  }

  @Override
  public void narrow(double[] in, int from, double scale, float[] out, int at, int length) {
    for (int i = 0; i < length; i++) {
      out[at + i] = (float) (scale * in[from + i]);
    }
  }

  @Override
  public void widen(float[] in, int from, double[] out, int at, int length) {
    for (int i = 0; i < length; i++) {
      out[at + i] = in[from + i];
    }
  }

  @Override
  public void drain(float[] partial, double[] total, int length) {
    for (int i = 0; i < length; i++) {
      total[i] += partial[i];
      partial[i] = 0;
    }
  }

  @Override
  public void setColumns(float[][] rows, float[][] out, int column, int length) {
    for (int j = 0; j < length; j++) {
      float[] target = out[j];
      for (int r = 0; r < rows.length; r++) {
        target[column + r] = rows[r][j];
      }
    }
  }

  @Override
  public void hadamard(float[] in, float[] diagonal, int at, float[] out, int length, int block) {
    ScalarFloatHadamard.transform(in, diagonal, at, out, length, block);
  }

  // Serves the vector path too: the Vector API's gather measures over twice as slow.
  @Override
  public void permute(float[] in, int[] order, int at, float[] out, int length) {
    // The mask changes no index, but lets the compiler drop the bounds check.
    int mask = in.length - 1;
    for (int i = 0; i < length; i++) {
      out[i] = in[order[at + i] & mask];
    }
  }

  @Override
  public void cosSin(
      float[] in,
      float[] scale,
      int at,
      double amplitude,
      float[] out,
      int cosAt,
      int sinAt,
      int length) {
    ScalarFloatTrig.cosSin(in, scale, at, (float) amplitude, out, cosAt, sinAt, 0, length);
  }

  @Override
  public void polynomial(
      float[] in,
      int from,
      Recurrence family,
      int degree,
      double factor,
      float[] out,
      int outAt,
      int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = (float) (factor * family.value(degree, in[from + i]));
    }
  }

  @Override
  public double dot(float[] left, int from, float[] right, int length) {
    // Four sums, so that each addition need not wait for the last.
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      sum0 += left[from + i] * right[i];
      sum1 += left[from + i + 1] * right[i + 1];
      sum2 += left[from + i + 2] * right[i + 2];
      sum3 += left[from + i + 3] * right[i + 3];
    }
    for (; i < length; i++) {
      sum0 += left[from + i] * right[i];
    }
    return (sum0 + sum1) + (sum2 + sum3);
  }

  @Override
  public void dots(float[][] left, int i, float[][] right, int j, int from, int to, float[] out) {
    float[] left0 = left[i];
    float[] left1 = left[Math.min(i + 1, left.length - 1)];
    float[] left2 = left[Math.min(i + 2, left.length - 1)];
    float[] left3 = left[Math.min(i + 3, left.length - 1)];
    float[] right0 = right[j];
    float[] right1 = right[Math.min(j + 1, right.length - 1)];
    float[] right2 = right[Math.min(j + 2, right.length - 1)];
    float sum00 = 0;
    float sum01 = 0;
    float sum02 = 0;
    float sum10 = 0;
    float sum11 = 0;
    float sum12 = 0;
    float sum20 = 0;
    float sum21 = 0;
    float sum22 = 0;
    float sum30 = 0;
    float sum31 = 0;
    float sum32 = 0;
    for (int k = from; k < to; k++) {
      sum00 += left0[k] * right0[k];
      sum01 += left0[k] * right1[k];
      sum02 += left0[k] * right2[k];
      sum10 += left1[k] * right0[k];
      sum11 += left1[k] * right1[k];
      sum12 += left1[k] * right2[k];
      sum20 += left2[k] * right0[k];
      sum21 += left2[k] * right1[k];
      sum22 += left2[k] * right2[k];
      sum30 += left3[k] * right0[k];
      sum31 += left3[k] * right1[k];
      sum32 += left3[k] * right2[k];
    }
    out[0] = sum00;
    out[1] = sum01;
    out[2] = sum02;
    out[3] = sum10;
    out[4] = sum11;
    out[5] = sum12;
    out[6] = sum20;
    out[7] = sum21;
    out[8] = sum22;
    out[9] = sum30;
    out[10] = sum31;
    out[11] = sum32;
  }

  @Override
  public void addScaled(float[] in, double factor, float[] out, int length) {
    float narrowed = (float) factor;
    for (int i = 0; i < length; i++) {
      out[i] += narrowed * in[i];
    }
  }

  @Override
  public void addCombination(
      float[][] rows, int first, double[] factors, float[] out, int from, int to) {
    for (int r = first; r < first + ROWS; r++) {
      float[] row = rows[r];
      float factor = (float) factors[r];
      for (int i = from; i < to; i++) {
        out[i] += factor * row[i];
      }
    }
  }

  @Override
  public @Nullable Lanes<float[]> lanes() {
    return null;
  }

  @Override
  public int length(float[] array) {
    return array.length;
  }

  @Override
  public double get(float[] array, int index) {
    return array[index];
  }

  @Override
  public void set(float[] array, int index, double value) {
    array[index] = (float) value;
  }

  @Override
  public void clear(float[] array) {
    Arrays.fill(array, 0);
  }

  @Override
  public void centreAndScale(float[] values, double centre, float[] scales, int length) {
    float narrowed = (float) centre;
    for (int i = 0; i < length; i++) {
      values[i] = (values[i] - narrowed) * scales[i];
    }
  }

  @Override
  public int tileColumns() {
    return 2;
  }

  @Override
  public void product(float[][] left, int from, float[] right, int at, int depth, float[] tile) {
    float[] row0 = left[0];
    float[] row1 = left[1];
    float[] row2 = left[2];
    float[] row3 = left[3];
    float[] row4 = left[4];
    float[] row5 = left[5];
    float sum00 = 0;
    float sum01 = 0;
    float sum10 = 0;
    float sum11 = 0;
    float sum20 = 0;
    float sum21 = 0;
    float sum30 = 0;
    float sum31 = 0;
    float sum40 = 0;
    float sum41 = 0;
    float sum50 = 0;
    float sum51 = 0;
    for (int k = 0; k < depth; k++) {
      float right0 = right[at + 2 * k];
      float right1 = right[at + 2 * k + 1];
      sum00 += row0[from + k] * right0;
      sum01 += row0[from + k] * right1;
      sum10 += row1[from + k] * right0;
      sum11 += row1[from + k] * right1;
      sum20 += row2[from + k] * right0;
      sum21 += row2[from + k] * right1;
      sum30 += row3[from + k] * right0;
      sum31 += row3[from + k] * right1;
      sum40 += row4[from + k] * right0;
      sum41 += row4[from + k] * right1;
      sum50 += row5[from + k] * right0;
      sum51 += row5[from + k] * right1;
    }
    tile[0] = sum00;
    tile[1] = sum01;
    tile[2] = sum10;
    tile[3] = sum11;
    tile[4] = sum20;
    tile[5] = sum21;
    tile[6] = sum30;
    tile[7] = sum31;
    tile[8] = sum40;
    tile[9] = sum41;
    tile[10] = sum50;
    tile[11] = sum51;
  }

  @Override
  public void addTile(float[] tile, int rows, double factor, float[][] out, int top, int at) {
    float narrowed = (float) factor;
    for (int r = 0; r < rows; r++) {
      out[top + r][at] += narrowed * tile[2 * r];
      out[top + r][at + 1] += narrowed * tile[2 * r + 1];
    }
  }

  @Override
  public void interleave(
      float[][] rows, int top, int from, float[] out, int at, int stride, int length) {
    float[] row0 = rows[top];
    float[] row1 = rows[top + 1];
    float[] row2 = rows[top + 2];
    float[] row3 = rows[top + 3];
    for (int i = from, to = at; i < from + length; i++, to += stride) {
      out[to] = row0[i];
      out[to + 1] = row1[i];
      out[to + 2] = row2[i];
      out[to + 3] = row3[i];
    }
  }

  @Override
  public void spread(float[] in, int from, float[] out, int at, int stride, int length) {
    for (int i = 0, to = at; i < length; i++, to += stride) {
      out[to] = in[from + i];
    }
  }

  @Override
  public void spreadRuns(
      float[] in, int from, int run, float[] out, int at, int stride, int length) {
    for (int i = 0, to = at; i < length; i += run, to += stride) {
      System.arraycopy(in, from + i, out, to, Math.min(run, length - i));
    }
  }

  @Override
  public void addTo(float[] in, int from, double factor, Object out, int at, int length) {
    double[] wide = out instanceof double[] doubles ? doubles : null;
    for (int i = 0; i < length; i++) {
      if (wide != null) {
        wide[at + i] += factor * in[from + i];
      } else {
        ((float[]) out)[at + i] += (float) factor * in[from + i];
      }
    }
  }

  @Override
  public void getColumns(
      float[][] rows, int top, int left, float[][] out, int columns, int length) {
    if (columns == TILE_ROWS) {
      getPanel(rows, top, left, out, length);
      return;
    }
    for (int c = 0; c < columns; c++) {
      float[] column = out[c];
      for (int r = 0; r < length; r++) {
        column[r] = rows[top + r][left + c];
      }
    }
  }

  /** Visits each row once. */
  private static void getPanel(float[][] rows, int top, int left, float[][] out, int length) {
    float[] out0 = out[0];
    float[] out1 = out[1];
    float[] out2 = out[2];
    float[] out3 = out[3];
    float[] out4 = out[4];
    float[] out5 = out[5];
    for (int r = 0; r < length; r++) {
      float[] row = rows[top + r];
      out0[r] = row[left];
      out1[r] = row[left + 1];
      out2[r] = row[left + 2];
      out3[r] = row[left + 3];
      out4[r] = row[left + 4];
      out5[r] = row[left + 5];
    }
  }
}
