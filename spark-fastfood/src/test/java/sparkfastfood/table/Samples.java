package sparkfastfood.table;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.TypedValues;

/** Builds the inputs of the tests of this package. */
final class Samples {
  static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

  private Samples() {}

  static List<Object> generate(int count, IntFunction<Object> value) {
    return IntStream.range(0, count).mapToObj(value).toList();
  }

  static ColumnType infer(List<?> values) {
    return infer(new ColumnSpec("x", ColumnSpec.Hint.NONE), Spelling.UNSAID, values);
  }

  static ColumnType infer(ColumnSpec spec, Spelling spelling, List<?> values) {
    Map<Object, Double> counts = new LinkedHashMap<>();
    values.stream()
        .map(TypedValues::of)
        .filter(Objects::nonNull)
        .forEach(value -> counts.merge(value, 1.0, Double::sum));
    return new SchemaInference(spelling, NEW_YORK, SchemaInference.Counters.KEEP, true)
        .read(spec, counts);
  }

  static ParsedRow parse(ColumnType type, Object value) {
    return new RowParser(List.of(type)).parse(new Object[] {TypedValues.of(value)});
  }

  static TableRow row(Object label, Object... fields) {
    return new TableRow(
        Stream.of(fields).map(TypedValues::of).toArray(), TypedValues.of(label), 1, null, false);
  }

  static List<HashSample.Held<TableRow>> held(List<TableRow> rows) {
    return rows.stream().map(row -> new HashSample.Held<>(row.hash(), row, 1, 1)).toList();
  }

  /** Fits an encoder of one column, with each tally packed and unpacked as in a shuffle. */
  static FeatureEncoder encoder(List<?> values, IntFunction<Object> label) {
    List<TableRow> rows =
        IntStream.range(0, values.size())
            .mapToObj(r -> row(label.apply(r), new Object[] {values.get(r)}))
            .toList();
    List<ColumnSpec> specs = List.of(new ColumnSpec("x", ColumnSpec.Hint.NONE));
    List<ColumnType> types =
        new SchemaInference(Spelling.UNSAID, ZoneOffset.UTC, SchemaInference.Counters.KEEP, false)
            .read(specs, held(rows), 1);
    RowParser parser = new RowParser(types);
    EncoderTrainer trainer =
        new EncoderTrainer(
            specs,
            types,
            rows.stream().map(row -> parser.parse(row.fields())).toList(),
            rows.stream().mapToDouble(row -> 1).toArray());
    TablePlan plan = trainer.planTargetEncoding(held(rows), Spelling.UNSAID);
    List<Tally> tallies = new ArrayList<>();
    for (List<TableRow> half :
        List.of(rows.subList(0, rows.size() / 2), rows.subList(rows.size() / 2, rows.size()))) {
      plan.tally(half.iterator(), false)
          .forEachRemaining(tally -> tallies.add(Tally.unpack(tally.pack())));
    }
    return new FeatureEncoder(trainer.fit(plan, Tallies.of(tallies.iterator())), false);
  }

  static double[] encode(FeatureEncoder encoder, Object value) {
    return encoder.encode(parse(encoder.columnTypes().get(0), value)).dense();
  }
}
