package sparkfastfood.learn.additive;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Task;
import sparkfastfood.model.additive.Design;
import sparkfastfood.numeric.FoldVector;

/** An additive model's rows in this JVM, summed on its cores. */
public final class LocalRows implements DesignRows {
  /** The parts are the same on every machine, and so the sums are too. */
  private static final int PARTS = 4;

  private static final int ROWS_FOR_PARTS = 1000;
  private static final long MAX_REMEMBERED = 1 << 24;

  private final List<BlockPass> parts;
  private float[] weights = {};

  /** Each part is made from a run of the rows. */
  LocalRows(Task task, Design design, int rows, BiFunction<Integer, Integer, DesignBlock> maker) {
    // Each part has sums of its own, which must not cost more than its rows do.
    int count = rows < ROWS_FOR_PARTS ? 1 : design.slots() > rows / 4 ? 2 : PARTS;
    boolean remembers = (long) rows * task.outputs() * FoldVector.SIZE <= MAX_REMEMBERED;
    this.parts =
        Cores.map(
            count,
            part ->
                new BlockPass(
                    task, maker.apply(rows * part / count, rows * (part + 1) / count), remembers));
  }

  public static LocalRows of(Task task, DesignBlock.Maker maker, List<TableInstance> rows) {
    return new LocalRows(
        task, maker.design(), rows.size(), (from, to) -> maker.make(rows.subList(from, to)));
  }

  int count() {
    return parts.stream().mapToInt(part -> part.block().rows()).sum();
  }

  List<BlockPass> parts() {
    return parts;
  }

  private float[] sum(int length, BiConsumer<BlockPass, float[]> add) {
    return Cores.map(
            parts.size(),
            part -> {
              float[] sums = new float[length];
              add.accept(parts.get(part), sums);
              return sums;
            })
        .stream()
        .reduce(DesignRows::add)
        .orElseThrow();
  }

  @Override
  public float[] gradient(float[] at) {
    weights = at;
    return sum(2 * at.length + 1, (part, sums) -> part.addGradient(at, sums));
  }

  @Override
  public float[] hessianTimes(float[] direction) {
    return sum(direction.length, (part, sums) -> part.addHessianProduct(weights, direction, sums));
  }

  float[] validationGradient(float[] at) {
    return sum(at.length, (part, sums) -> part.addValidationGradient(at, sums));
  }
}
