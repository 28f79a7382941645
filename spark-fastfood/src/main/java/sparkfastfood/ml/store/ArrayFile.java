package sparkfastfood.ml.store;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import sparkfastfood.model.saved.ArrayBytes;
import sparkfastfood.numeric.NamedArrays;

/** A model's arrays as Parquet files, one row each, written and read on the driver with no job. */
final class ArrayFile {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          "message arrays { required binary name (UTF8); required binary type (UTF8); required binary bytes; }");

  /** A file ends with the array that takes it past this size. */
  private static final int PART_BYTES = 1 << 24;

  /** What was written: how many files, and the SHA-256 of the arrays in them. */
  record Written(int parts, String checksum) {}

  private ArrayFile() {}

  static Written write(NamedArrays arrays, SavedFolder folder) throws IOException {
    MessageDigest digest = ArrayBytes.sha256();
    int parts = 0;
    for (Iterator<Map.Entry<String, Object>> rest = arrays.asMap().entrySet().iterator();
        rest.hasNext();
        parts++) {
      try (ParquetWriter<Group> writer =
          ExampleParquetWriter.builder(folder.data(parts))
              .withConf(folder.hadoop())
              .withType(SCHEMA)
              .withDictionaryEncoding(false)
              .build()) {
        for (long size = 0; size < PART_BYTES && rest.hasNext(); ) {
          Map.Entry<String, Object> array = rest.next();
          byte[] bytes = ArrayBytes.encode(array.getValue());
          Group row =
              new SimpleGroup(SCHEMA)
                  .append("name", array.getKey())
                  .append("type", ArrayBytes.type(array.getValue()))
                  .append("bytes", Binary.fromConstantByteArray(bytes));
          update(digest, row);
          writer.write(row);
          size += bytes.length;
        }
      }
    }
    return new Written(parts, HexFormat.of().formatHex(digest.digest()));
  }

  static NamedArrays read(SavedFolder folder, Written written) throws IOException {
    MessageDigest digest = ArrayBytes.sha256();
    NamedArrays arrays = new NamedArrays();
    for (int part = 0; part < written.parts; part++) {
      try (ParquetReader<Group> reader =
          ParquetReader.builder(new GroupReadSupport(), folder.data(part))
              .withConf(folder.hadoop())
              .build()) {
        for (Group row = reader.read(); row != null; row = reader.read()) {
          update(digest, row);
          arrays.put(
              row.getString("name", 0),
              ArrayBytes.decode(row.getString("type", 0), row.getBinary("bytes", 0).getBytes()));
        }
      }
    }
    if (!HexFormat.of().formatHex(digest.digest()).equals(written.checksum)) {
      throw new IOException("The arrays do not match their checksum.");
    }
    return arrays;
  }

  private static void update(MessageDigest digest, Group row) {
    for (int field = 0; field < SCHEMA.getFieldCount(); field++) {
      digest.update(row.getBinary(field, 0).toByteBuffer());
    }
  }
}
