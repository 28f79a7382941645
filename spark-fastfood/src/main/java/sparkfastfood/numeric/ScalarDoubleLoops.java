package sparkfastfood.numeric;

/** The loops over doubles in plain Java. The vector loops inherit those that gain nothing. */
class ScalarDoubleLoops implements Loops<double[]> {
  @Override
  public double[] allocate(int length) {
    return new double[length];
  }

  @Override
  public double[][] allocate(int rows, int length) {
    return new double[rows][length];
  }

  @Override
  public double epsilon() {
    return Math.ulp(1.0);
  }

  @Override
  public double[] convert(double[] values) {
    return values;
  }

  @Override
  public void narrow(double[] in, int from, double scale, double[] out, int at, int length) {
    for (int i = 0; i < length; i++) {
      out[at + i] = scale * in[from + i];
    }
  }

  @Override
  public void widen(double[] in, int from, double[] out, int at, int length) {
    System.arraycopy(in, from, out, at, length);
  }

  @Override
  public void drain(double[] partial, double[] total, int length) {
    for (int i = 0; i < length; i++) {
      total[i] += partial[i];
      partial[i] = 0;
    }
  }

  @Override
  public void setColumns(double[][] rows, double[][] out, int column) {
    for (int j = 0; j < out.length; j++) {
      double[] target = out[j];
      for (int r = 0; r < rows.length; r++) {
        target[column + r] = rows[r][j];
      }
    }
  }

  @Override
  public void hadamard(
      double[] in, double[] diagonal, int at, double[] out, int length, int block) {
    ScalarDoubleHadamard.transform(in, diagonal, at, out, length, block);
  }

  // Serves the vector path too: the Vector API's gather measures over twice as slow.
  @Override
  public void permute(double[] in, int[] order, int at, double[] out, int length) {
    // The mask changes no index, but lets the compiler drop the bounds check.
    int mask = in.length - 1;
    for (int i = 0; i < length; i++) {
      out[i] = in[order[at + i] & mask];
    }
  }

  @Override
  public void cosSin(
      double[] in,
      double[] scale,
      int at,
      double amplitude,
      double[] out,
      int cosAt,
      int sinAt,
      int length) {
    ScalarDoubleTrig.cosSin(in, scale, at, amplitude, out, cosAt, sinAt, 0, length);
  }

  @Override
  public void polynomial(
      double[] in,
      int from,
      Recurrence family,
      int degree,
      double factor,
      double[] out,
      int outAt,
      int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = factor * family.value(degree, in[from + i]);
    }
  }

  @Override
  public double dot(double[] left, int from, double[] right, int length) {
    // Four sums, so that each addition need not wait for the last.
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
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
  public void dots(
      double[][] left, int i, double[][] right, int j, int from, int to, double[] out) {
    double[] left0 = left[i];
    double[] left1 = left[Math.min(i + 1, left.length - 1)];
    double[] left2 = left[Math.min(i + 2, left.length - 1)];
    double[] left3 = left[Math.min(i + 3, left.length - 1)];
    double[] right0 = right[j];
    double[] right1 = right[Math.min(j + 1, right.length - 1)];
    double[] right2 = right[Math.min(j + 2, right.length - 1)];
    double sum00 = 0;
    double sum01 = 0;
    double sum02 = 0;
    double sum10 = 0;
    double sum11 = 0;
    double sum12 = 0;
    double sum20 = 0;
    double sum21 = 0;
    double sum22 = 0;
    double sum30 = 0;
    double sum31 = 0;
    double sum32 = 0;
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
  public void addScaled(double[] in, double factor, double[] out, int length) {

    for (int i = 0; i < length; i++) {
      out[i] += factor * in[i];
    }
  }

  @Override
  public void addCombination(
      double[][] rows, int first, double[] factors, double[] out, int from, int to) {
    for (int r = first; r < first + ROWS; r++) {
      double[] row = rows[r];
      double factor = factors[r];
      for (int i = from; i < to; i++) {
        out[i] += factor * row[i];
      }
    }
  }
}
