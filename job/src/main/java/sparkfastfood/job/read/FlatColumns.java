package sparkfastfood.job.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Makes each field of a struct a column such as a.b, and every name unique in any letter case, as
 * Spark needs. A column that this changes keeps its path in its metadata, for outputs to restore.
 */
public final class FlatColumns {
  /** The metadata's key. */
  public static final String PATH = "fastfood.path";

  private record LeafField(StructField field, List<String> path, List<Integer> positions) {}

  private FlatColumns() {}

  /** The column's name as the input has it, after those of any structs that hold it. */
  public static List<String> path(StructField column) {
    return column.metadata().contains(PATH)
        ? List.of(column.metadata().getStringArray(PATH))
        : List.of(column.name());
  }

  static Table of(Table table, Collection<String> expectedNames, List<String> moreNotes) {
    List<LeafField> all = leaves(table.schema(), List.of(), List.of(), true);
    // So many fields are the keys of a map, and no columns.
    List<LeafField> leaves =
        all.size() > Table.MAX_COLUMNS ? leaves(table.schema(), List.of(), List.of(), false) : all;
    List<String> typed = leaves.stream().map(leaf -> String.join(".", leaf.path)).toList();
    List<String> names = distinct(typed, expectedNames);
    List<String> notes = new ArrayList<>(moreNotes);
    notes.addAll(table.notes());
    StructField[] fields = new StructField[leaves.size()];
    for (int i = 0; i < fields.length; i++) {
      LeafField leaf = leaves.get(i);
      MetadataBuilder metadata = new MetadataBuilder().withMetadata(leaf.field.metadata());
      if (!leaf.path.equals(List.of(names.get(i)))) {
        metadata.putStringArray(PATH, leaf.path.toArray(String[]::new));
      }
      if (!typed.get(i).equals(names.get(i)) && notes.size() < 10) {
        notes.add(
            "Column %s is called %s here, since another has that name, but for any letter case."
                .formatted(
                    BadInputException.quote(typed.get(i)), BadInputException.quote(names.get(i))));
      }
      fields[i] = new StructField(names.get(i), leaf.field.dataType(), true, metadata.build());
    }
    List<List<Integer>> positions = leaves.stream().map(LeafField::positions).toList();
    JavaRDD<Row> rows =
        positions.stream().allMatch(at -> at.size() == 1)
            ? table.rows()
            : table.rows().map(row -> flatten(row, positions));
    return new Table(
        table.name(), new StructType(fields), rows, table.dialect(), notes, table.remarks());
  }

  private static List<LeafField> leaves(
      StructType type, List<String> path, List<Integer> at, boolean deep) {
    List<LeafField> leaves = new ArrayList<>();
    for (int i = 0; i < type.size(); i++) {
      StructField field = type.fields()[i];
      LeafField leaf = new LeafField(field, append(path, field.name()), append(at, i));
      leaves.addAll(
          deep
                  && field.dataType() instanceof StructType struct
                  && struct.size() > 0
                  && Stream.of(type.fieldNames())
                      .noneMatch(name -> name.startsWith(field.name() + "."))
              ? leaves(struct, leaf.path, leaf.positions, true)
              : List.of(leaf));
    }
    return leaves;
  }

  private static <T> List<T> append(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  private static Row flatten(Row row, List<List<Integer>> positions) {
    @Nullable Object[] fields = new Object[positions.size()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = row;
      for (int position : positions.get(i)) {
        fields[i] = fields[i] instanceof Row struct ? struct.get(position) : null;
      }
    }
    return row instanceof BrokenRow
        ? new BrokenRow(fields)
        : row instanceof JsonRow json
            ? new JsonRow(fields, json.source())
            : RowFactory.create(fields);
  }

  /** If a model knows t and T as t and T_2, then T is T_2 wherever it stands. */
  private static List<String> distinct(List<String> typed, Collection<String> expected) {
    Set<String> taken = new HashSet<>();
    List<String> distinct = new ArrayList<>();
    for (String base : typed) {
      String name = base;
      if (!expected.contains(base) && expected.stream().anyMatch(base::equalsIgnoreCase)) {
        name =
            IntStream.range(2, 10)
                .mapToObj(copy -> base + "_" + copy)
                .filter(known -> expected.contains(known) && !typed.contains(known))
                .findFirst()
                .orElse(base);
      }
      for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
        name = base + "_" + copy;
      }
      distinct.add(name);
    }
    return distinct;
  }
}
