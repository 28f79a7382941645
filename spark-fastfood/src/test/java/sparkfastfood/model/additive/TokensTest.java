package sparkfastfood.model.additive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokensTest {
  /** Shifted keys are bunched near zero, and share their leading bits. */
  @ParameterizedTest
  @CsvSource({"0, 0", "17, 0", "5000, 0", "5000, 40"})
  void findAgreesWithABinarySearch(int count, int shift) {
    long[] keys = new Random(1).longs(count).map(key -> key >> shift).sorted().distinct().toArray();
    Tokens tokens = new Tokens(new Source(Source.Aspect.CODE, 0), keys, new float[0], 0, false);
    LongStream.concat(
            LongStream.of(Long.MIN_VALUE, Long.MAX_VALUE),
            LongStream.of(keys).flatMap(key -> LongStream.of(key - 1, key, key + 1)))
        .forEach(key -> assertEquals(Arrays.binarySearch(keys, key), tokens.find(key)));
  }
}
