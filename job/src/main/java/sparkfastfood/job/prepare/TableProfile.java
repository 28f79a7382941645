package sparkfastfood.job.prepare;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.job.read.Table;

/** A profile of each column, from one pass over the rows. */
final class TableProfile implements Serializable {
  private static final long serialVersionUID = 1L;

  final Map<Integer, ColumnProfile> columns = new HashMap<>();
  final Map<Integer, VectorProfile> vectors = new HashMap<>();
  long rows;

  private final String[] names;
  private final CellParser parser;

  private TableProfile(StructType schema, CellParser parser, List<Integer> wanted) {
    this.names = schema.fieldNames();
    this.parser = parser;
    for (int index : wanted) {
      if (VectorCells.holdsVectors(schema.fields()[index].dataType())) {
        vectors.put(index, new VectorProfile());
      } else {
        columns.put(index, new ColumnProfile());
      }
    }
  }

  /** The parts travel as bytes, so that they need no registering with Kryo. */
  static TableProfile of(Table table, JavaRDD<Row> rows, List<Integer> wanted) {
    byte[] empty =
        SerializationUtils.serialize(
            new TableProfile(table.schema(), table.dialect().parser(), wanted));
    byte[] whole =
        rows.mapPartitions(
                part -> {
                  TableProfile profile = read(empty);
                  part.forEachRemaining(profile::add);
                  return List.of(SerializationUtils.serialize(profile)).iterator();
                })
            .treeAggregate(empty, TableProfile::merge, TableProfile::merge);
    return read(whole);
  }

  /** Not SerializationUtils' reader, whose class loader cannot see the job's jar. */
  private static TableProfile read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (TableProfile) in.readObject();
    } catch (IOException | ClassNotFoundException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private void add(Row row) {
    rows++;
    columns.forEach((index, column) -> column.add(row.get(index), parser));
    vectors.forEach(
        (index, vector) ->
            vector.add(VectorCells.read(row.get(index), names[index]), names[index]));
  }

  private static byte[] merge(byte[] left, byte[] right) {
    TableProfile total = read(left);
    TableProfile part = read(right);
    total.rows += part.rows;
    part.columns.forEach((index, column) -> total.column(index).merge(column));
    part.vectors.forEach((index, vector) -> total.vector(index).merge(vector, total.names[index]));
    return SerializationUtils.serialize(total);
  }

  ColumnProfile column(int index) {
    return Objects.requireNonNull(columns.get(index));
  }

  VectorProfile vector(int index) {
    return Objects.requireNonNull(vectors.get(index));
  }
}
