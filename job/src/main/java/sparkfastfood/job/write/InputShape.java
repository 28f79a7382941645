package sparkfastfood.job.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import sparkfastfood.job.read.FlatColumns;

/** Gives an output's columns the names and the nesting that they had in the input. */
final class InputShape {
  private InputShape() {}

  static List<String> header(Dataset<Row> data) {
    return Stream.of(data.schema().fields())
        .map(field -> String.join(".", FlatColumns.path(field)))
        .toList();
  }

  /** A column stays as it is where another has taken its name, or its struct's. */
  static Dataset<Row> restore(Dataset<Row> data) {
    List<String> names = List.of(data.columns());
    Map<List<String>, Column> columns = new LinkedHashMap<>();
    for (StructField field : data.schema().fields()) {
      List<String> path = FlatColumns.path(field);
      boolean taken = names.contains(path.get(0)) || columns.containsKey(path);
      List<String> free = taken ? List.of(field.name()) : path;
      columns.put(
          free,
          functions
              .col("`" + field.name().replace("`", "``") + "`")
              .as(
                  free.get(free.size() - 1),
                  new MetadataBuilder()
                      .withMetadata(field.metadata())
                      .remove(FlatColumns.PATH)
                      .build()));
    }
    return data.select(nest(columns.keySet(), 0, columns));
  }

  /** A struct with no values is null. */
  private static Column[] nest(
      Collection<List<String>> paths, int depth, Map<List<String>, Column> columns) {
    List<Column> nested = new ArrayList<>();
    paths.stream()
        .collect(
            Collectors.groupingBy(path -> path.get(depth), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, group) -> {
              Column[] present =
                  group.stream().map(columns::get).map(Column::isNotNull).toArray(Column[]::new);
              nested.add(
                  group.get(0).size() == depth + 1
                      ? columns.get(group.get(0))
                      : functions
                          .when(
                              functions.array_max(functions.array(present)),
                              functions.struct(nest(group, depth + 1, columns)))
                          .as(name));
            });
    return nested.toArray(Column[]::new);
  }
}
