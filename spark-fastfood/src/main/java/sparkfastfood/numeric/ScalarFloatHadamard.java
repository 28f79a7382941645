package sparkfastfood.numeric;

/** The Hadamard transform of floats, up to three stages to each pass over the values. */
final class ScalarFloatHadamard {
  private ScalarFloatHadamard() {}

  static void transform(float[] in, float[] diagonal, int at, float[] out, int length, int block) {
    scaledRadix8(in, diagonal, at, out, length);
    int stride = 8;
    while (stride < block) {
      int remaining = block / stride;
      // Sixteen is better taken as 4 by 4 than as 8 by 2.
      if (remaining >= 8 && remaining != 16) {
        radix8(out, length, stride);
        stride *= 8;
      } else if (remaining >= 4) {
        radix4(out, length, stride);
        stride *= 4;
      } else {
        radix2(out, length, stride);
        stride *= 2;
      }
    }
  }

  private static void scaledRadix8(float[] in, float[] diagonal, int at, float[] out, int length) {
    for (int i = 0; i < length; i += 8) {
      float a0 = in[i] * diagonal[at + i];
      float a1 = in[i + 1] * diagonal[at + i + 1];
      float a2 = in[i + 2] * diagonal[at + i + 2];
      float a3 = in[i + 3] * diagonal[at + i + 3];
      float a4 = in[i + 4] * diagonal[at + i + 4];
      float a5 = in[i + 5] * diagonal[at + i + 5];
      float a6 = in[i + 6] * diagonal[at + i + 6];
      float a7 = in[i + 7] * diagonal[at + i + 7];
      float b0 = a0 + a1;
      float b1 = a0 - a1;
      float b2 = a2 + a3;
      float b3 = a2 - a3;
      float b4 = a4 + a5;
      float b5 = a4 - a5;
      float b6 = a6 + a7;
      float b7 = a6 - a7;
      float c0 = b0 + b2;
      float c2 = b0 - b2;
      float c1 = b1 + b3;
      float c3 = b1 - b3;
      float c4 = b4 + b6;
      float c6 = b4 - b6;
      float c5 = b5 + b7;
      float c7 = b5 - b7;
      out[i] = c0 + c4;
      out[i + 1] = c1 + c5;
      out[i + 2] = c2 + c6;
      out[i + 3] = c3 + c7;
      out[i + 4] = c0 - c4;
      out[i + 5] = c1 - c5;
      out[i + 6] = c2 - c6;
      out[i + 7] = c3 - c7;
    }
  }

  private static void radix8(float[] values, int length, int stride) {
    for (int start = 0; start < length; start += 8 * stride) {
      for (int i = start; i < start + stride; i++) {
        float a0 = values[i];
        float a1 = values[i + stride];
        float a2 = values[i + 2 * stride];
        float a3 = values[i + 3 * stride];
        float a4 = values[i + 4 * stride];
        float a5 = values[i + 5 * stride];
        float a6 = values[i + 6 * stride];
        float a7 = values[i + 7 * stride];
        float b0 = a0 + a1;
        float b1 = a0 - a1;
        float b2 = a2 + a3;
        float b3 = a2 - a3;
        float b4 = a4 + a5;
        float b5 = a4 - a5;
        float b6 = a6 + a7;
        float b7 = a6 - a7;
        float c0 = b0 + b2;
        float c2 = b0 - b2;
        float c1 = b1 + b3;
        float c3 = b1 - b3;
        float c4 = b4 + b6;
        float c6 = b4 - b6;
        float c5 = b5 + b7;
        float c7 = b5 - b7;
        values[i] = c0 + c4;
        values[i + stride] = c1 + c5;
        values[i + 2 * stride] = c2 + c6;
        values[i + 3 * stride] = c3 + c7;
        values[i + 4 * stride] = c0 - c4;
        values[i + 5 * stride] = c1 - c5;
        values[i + 6 * stride] = c2 - c6;
        values[i + 7 * stride] = c3 - c7;
      }
    }
  }

  private static void radix4(float[] values, int length, int stride) {
    for (int start = 0; start < length; start += 4 * stride) {
      for (int i = start; i < start + stride; i++) {
        float a0 = values[i];
        float a1 = values[i + stride];
        float a2 = values[i + 2 * stride];
        float a3 = values[i + 3 * stride];
        float b0 = a0 + a1;
        float b1 = a0 - a1;
        float b2 = a2 + a3;
        float b3 = a2 - a3;
        values[i] = b0 + b2;
        values[i + stride] = b1 + b3;
        values[i + 2 * stride] = b0 - b2;
        values[i + 3 * stride] = b1 - b3;
      }
    }
  }

  private static void radix2(float[] values, int length, int stride) {
    for (int start = 0; start < length; start += 2 * stride) {
      for (int i = start; i < start + stride; i++) {
        float a0 = values[i];
        float a1 = values[i + stride];
        values[i] = a0 + a1;
        values[i + stride] = a0 - a1;
      }
    }
  }
}
