package sparkfastfood.ml.rows;

import java.io.ByteArrayInputStream;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;
import sparkfastfood.learn.InstanceEncoder;
import sparkfastfood.learn.InstanceParser;
import sparkfastfood.learn.LabelTotals;
import sparkfastfood.learn.TrainingSet;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.learn.additive.KeyCounter;
import sparkfastfood.learn.additive.RowSummary;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.metric.Workers;
import sparkfastfood.linalg.Cores;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Batches;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.Tally;

/**
 * A table that is larger than its sample. Each value is parsed once, and the rows stay on the
 * executors.
 */
public final class CachedTable implements AutoCloseable {
  private static final long SAMPLE_BYTES = 48L << 20;
  private static final int DESIGN_BLOCK_ROWS = 2048;

  // What the pass that parses gives: each piece is a kind and its bytes.
  private static final int ROWS = 0;
  private static final int TALLY = 1;
  private static final int TOTALS = 2;

  private final JavaRDD<Tuple2<Integer, byte[]>> pieces;
  private final TableInstanceBlocks form;
  private final TreeAggregator aggregator;
  private final int classes;

  /**
   * @param repeats whether many rows have copies. Only their places can tell those apart, so the
   *     folds of such a table depend on how it is partitioned.
   */
  public CachedTable(
      JavaRDD<TableRow> rows,
      InstanceParser instanceParser,
      boolean repeats,
      TreeAggregator aggregator) {
    TableInstanceBlocks own = new TableInstanceBlocks(instanceParser.columnTypes().size());
    this.form = own;
    this.aggregator = aggregator;
    this.classes = instanceParser.label().classes().size();
    this.pieces =
        spread(
                rows.mapPartitionsWithIndex(
                    (partition, part) -> number(part, repeats ? (long) (partition + 1) << 40 : 0),
                    false))
            .mapPartitions(part -> parse(part, instanceParser, own))
            .setName("Fastfood table")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /**
   * A raw row and its place in the input, or 0 where rows need none. Places are given before any
   * shuffle, whose order may change when a partition is computed again.
   */
  private record PlacedRow(TableRow row, long place) {}

  private static Iterator<PlacedRow> number(Iterator<TableRow> rows, long first) {
    long[] place = {first};
    return IteratorUtils.transformedIterator(
        rows, row -> new PlacedRow(row, first == 0 ? 0 : place[0]++));
  }

  /** A gzipped file is one partition, which would leave every other core idle on every pass. */
  private static JavaRDD<PlacedRow> spread(JavaRDD<PlacedRow> rows) {
    Blocks<PlacedRow> raw = new RawBlocks();
    return rows.getNumPartitions() < rows.context().defaultParallelism()
        ? raw.unpack(raw.pack(rows))
        : rows;
  }

  private record RawBlocks() implements Blocks<PlacedRow> {
    @Override
    public void write(PlacedRow item, Packing out) {
      out.put(RawRows.pack(item.row));
      out.room(Long.BYTES).putLong(item.place);
    }

    @Override
    public PlacedRow read(ByteBuffer in) {
      return new PlacedRow(RawRows.unpack(Packing.run(in)), in.getLong());
    }

    @Override
    public long hash(PlacedRow item) {
      return item.place != 0 ? item.place : item.row.hash();
    }
  }

  private static Iterator<Tuple2<Integer, byte[]>> parse(
      Iterator<PlacedRow> rows, InstanceParser instanceParser, TableInstanceBlocks form) {
    InstanceParser.PartitionParser reader = instanceParser.newReader();
    Packing out = new Packing();

    return Batches.of(
        rows,
        () -> {
          while (out.size() < Blocks.BLOCK_BYTES && rows.hasNext()) {
            PlacedRow next = rows.next();
            TableInstance row = reader.read(next.row);
            if (row != null) {
              form.write(
                  InstanceParser.placed(
                      row,
                      next.place == 0 ? Double.doubleToLongBits(row.label() + 0.0) : next.place),
                  out);
            }
          }
          List<Tuple2<Integer, byte[]>> done =
              new ArrayList<>(List.of(new Tuple2<>(ROWS, out.take())));
          if (reader.counter().isFull() || !rows.hasNext()) {
            reader.counter().drain().forEach(tally -> out.put(tally.pack()));
            done.add(new Tuple2<>(TALLY, out.take()));
          }
          if (!rows.hasNext()) {
            done.add(new Tuple2<>(TOTALS, SerializationUtils.serialize(reader.totals())));
          }
          return done;
        });
  }

  private JavaRDD<byte[]> of(int kind) {
    return pieces.filter(piece -> piece._1() == kind).map(Tuple2::_2);
  }

  /** Takes the pass that parses, and samples what it has cached. */
  public InstanceParser.Whole read(int sampleRows) {
    LabelTotals totals =
        aggregator.aggregate(
            of(TOTALS),
            new LabelTotals(classes),
            (sum, part) ->
                sum.merge(
                    (LabelTotals)
                        new ObjectInputStream(new ByteArrayInputStream(part)).readObject()),
            LabelTotals::merge);
    TableInstanceBlocks own = form;
    JavaRDD<TableInstance> rows = own.unpack(CachedRows.gathered(of(ROWS), totals.rows()));
    List<TableInstance> sample =
        Cores.each(
            aggregator
                .sample(
                    rows,
                    new HashSample<byte[]>(sampleRows, SAMPLE_BYTES),
                    (part, row) -> {
                      byte[] packed = part.wants(row.origin().key()) ? own.packOne(row) : null;
                      return packed == null
                          ? part
                          : part.add(
                              row.origin().key(),
                              packed,
                              row.weight(),
                              Math.max(packed.length, 4 * own.columns()));
                    })
                .items(),
            held -> own.read(Packing.open(held.item())).weighing(held.weight()));
    JavaRDD<Tally> tallies =
        of(TALLY)
            .flatMap(
                block -> {
                  List<Tally> some = new ArrayList<>();
                  for (ByteBuffer in = Packing.open(block); in.hasRemaining(); ) {
                    some.add(Tally.unpack(Packing.run(in)));
                  }
                  return some.iterator();
                });
    return new InstanceParser.Whole(
        new Distributed(rows, sample, totals, aggregator), TableRows.merged(tallies, aggregator));
  }

  @Override
  public void close() {
    Broadcasts.release(pieces);
  }

  private record Distributed(
      JavaRDD<TableInstance> rows,
      List<TableInstance> sample,
      LabelTotals totals,
      TreeAggregator aggregator)
      implements TrainingSet {
    @Override
    public Workers workers() {
      return new SparkWorkers(rows.context());
    }

    @Override
    public TrainingSet view(RowMapper mapper, List<TableInstance> sampled) {
      return new Distributed(
          rows.mapPartitions(
              part ->
                  IteratorUtils.filteredIterator(
                      IteratorUtils.transformedIterator(part, mapper::apply), Objects::nonNull)),
          sampled,
          totals,
          aggregator);
    }

    @Override
    public long maxResultBytes() {
      return TreeAggregator.allowance(rows.context());
    }

    @Override
    public <S extends Serializable> S summarise(RowSummary<S> summary) {
      return Broadcasts.sharing(
          rows.context(),
          new JavaSerialized<>(summary),
          shared ->
              aggregator
                  .merge(
                      rows.mapPartitions(
                          part -> List.of(shared.value().value().of(part)).iterator()),
                      (first, second) -> shared.value().value().merge(first, second))
                  .orElseGet(() -> summary.of(Collections.emptyIterator())));
    }

    @Override
    public List<KeyCounter.KeyCounts> countKeys(KeyCounter counter) {
      return rows
          .mapPartitionsToPair(
              part ->
                  IteratorUtils.transformedIterator(
                      counter.count(part),
                      counts -> new Tuple2<>(counts.bucket(), new JavaSerialized<>(counts))))
          .partitionBy(new HashPartitioner(counter.buckets()))
          .mapPartitionsWithIndex(
              (bucket, parts) ->
                  counter
                      .mostFrequent(
                          bucket,
                          IteratorUtils.transformedIterator(parts, part -> part._2().value()))
                      .stream()
                      .map(JavaSerialized::new)
                      .iterator(),
              false)
          .collect()
          .stream()
          .map(JavaSerialized::value)
          .toList();
    }

    @Override
    public DesignRows design(Task task, DesignBlock.Maker maker) {
      Broadcast<JavaSerialized<DesignBlock.Maker>> shared =
          new JavaSparkContext(rows.context()).broadcast(new JavaSerialized<>(maker));
      return new CachedDesign(
          task,
          shared,
          aggregator,
          rows.mapPartitions(
              part ->
                  Batches.of(
                      part,
                      () ->
                          List.of(
                              new JavaSerialized<>(
                                  shared
                                      .value()
                                      .value()
                                      .make(
                                          IteratorUtils.toList(
                                              IteratorUtils.boundedIterator(
                                                  part, DESIGN_BLOCK_ROWS))))))));
    }

    @Override
    public Instances instances(
        InstanceEncoder instanceEncoder, List<Instance> sampled, boolean labelsAreClasses) {
      Broadcast<JavaSerialized<InstanceEncoder>> shared =
          new JavaSparkContext(rows.context()).broadcast(new JavaSerialized<>(instanceEncoder));
      CachedRows cached =
          new CachedRows(
              rows.map(row -> shared.value().value().encode(row)),
              new InstanceBlocks(
                  sampled.get(0).row().width(), sampled.get(0).offsets().length, true),
              aggregator);
      Runnable release =
          () -> {
            cached.close();
            Broadcasts.release(rows.context(), shared);
          };
      try {
        return new Instances(
            new TrainingData(
                cached, cached.summarise(labelsAreClasses), sampled, false, (double) totals.rows()),
            cached,
            release);
      } catch (Exception failure) { // SparkException is checked, but Scala does not declare it.
        release.run();
        throw failure;
      }
    }
  }
}
