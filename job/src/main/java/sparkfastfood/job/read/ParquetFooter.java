package sparkfastfood.job.read;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/**
 * The metadata at the end of a Parquet file, read for the types that Spark lacks.
 *
 * @param start its position in the file
 */
record ParquetFooter(long start, int length, FileMetaData metadata) {
  /** The footer's length and the magic number, which end the file. */
  private static final int TAIL = 8;

  /** What a primitive column holds, where Spark has no such type. */
  enum Leaf {
    ORDINARY,
    HALF_FLOAT,
    UUID,
    NANOSECONDS,
    LOCAL_NANOSECONDS;

    /** Whether Spark refuses the whole file for it. */
    boolean isRefused() {
      return this == HALF_FLOAT || this == UUID;
    }
  }

  static ParquetFooter read(FSDataInputStream in, FileStatus file) throws IOException {
    byte[] tail = new byte[TAIL];
    if (file.getLen() >= TAIL) {
      in.readFully(file.getLen() - TAIL, tail);
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    long start = file.getLen() - TAIL - length;
    String magic = new String(tail, 4, 4, StandardCharsets.ISO_8859_1);
    if (magic.equals("PARE")) {
      // An encrypted footer is left to Spark, which may have its key.
      return new ParquetFooter(start, 0, new FileMetaData().setSchema(List.of()));
    }
    if (!magic.equals("PAR1") || length <= 0 || start < 0) {
      throw new IOException(file.getPath().getName() + " is not a Parquet file: it has no footer");
    }
    byte[] bytes = new byte[length];
    in.readFully(start, bytes);
    return new ParquetFooter(start, length, Util.readFileMetaData(new ByteArrayInputStream(bytes)));
  }

  /** For each top-level column, its primitive columns in the order of the schema. */
  Map<String, List<Leaf>> leaves() {
    Map<String, List<Leaf>> columns = new LinkedHashMap<>();
    for (Iterator<SchemaElement> rest = metadata.getSchema().stream().skip(1).iterator();
        rest.hasNext(); ) {
      SchemaElement column = rest.next();
      collect(column, rest, columns.computeIfAbsent(column.getName(), name -> new ArrayList<>()));
    }
    return columns;
  }

  private static void collect(SchemaElement node, Iterator<SchemaElement> rest, List<Leaf> leaves) {
    if (node.isSetType()) {
      leaves.add(leaf(node));
    }
    for (int child = 0; child < node.getNum_children(); child++) {
      collect(rest.next(), rest, leaves);
    }
  }

  private static Leaf leaf(SchemaElement node) {
    LogicalType logical = node.getLogicalType();
    if (logical == null || logical.isSetDECIMAL() || logical.isSetUNKNOWN()) {
      return Leaf.ORDINARY;
    }
    if (logical.isSetTIMESTAMP() && logical.getTIMESTAMP().getUnit().isSetNANOS()) {
      return logical.getTIMESTAMP().isIsAdjustedToUTC() ? Leaf.NANOSECONDS : Leaf.LOCAL_NANOSECONDS;
    }
    // Spark 3.5's Parquet has no name for half floats, the only other type of two fixed bytes.
    return logical.isSetUUID()
        ? Leaf.UUID
        : node.getType() == Type.FIXED_LEN_BYTE_ARRAY && node.getType_length() == 2
            ? Leaf.HALF_FLOAT
            : Leaf.ORDINARY;
  }

  /**
   * Declares half floats and UUIDs as bare bytes, and returns the changed footer. It is padded to
   * its old length, which a reader ignores. Empty if nothing needs to change.
   */
  byte[] plainBytes() throws IOException {
    if (metadata.getSchema().stream().noneMatch(node -> leaf(node).isRefused())) {
      return new byte[0];
    }
    metadata.getSchema().stream()
        .filter(node -> leaf(node).isRefused())
        .forEach(SchemaElement::unsetLogicalType);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writeFileMetaData(metadata, out);
    return Arrays.copyOf(out.toByteArray(), length);
  }
}
