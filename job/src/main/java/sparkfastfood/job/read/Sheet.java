package sparkfastfood.job.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A worksheet's rows, in which a merged cell holds for all that it covers. */
final class Sheet {
  private record Merge(int top, int bottom, int left, int right) {}

  private final Xml xml;
  private final SheetFields fields;
  private final Queue<Merge> below = new PriorityQueue<>(Comparator.comparingInt(Merge::top));
  private final Map<Merge, String> current = new HashMap<>();
  private int number;

  Sheet(ZipFile zip, String part, SheetFields fields, boolean fillsMerged) throws IOException {
    this.xml = new Xml(zip, part);
    this.fields = fields;
    // They are listed after the rows, so this takes a pass of its own.
    for (Xml list = new Xml(zip, part); fillsMerged && list.find("mergeCell", "mergeCells"); ) {
      String[] ends = list.get("ref").split(":", -1);
      String last = ends[ends.length - 1];
      below.add(new Merge(row(ends[0]), row(last), column(ends[0]), column(last)));
    }
  }

  private static int row(String address) {
    return Integer.parseInt(address.replaceAll("\\D", ""));
  }

  private static int column(String address) {
    return address
            .chars()
            .filter(Character::isLetter)
            .limit(3)
            .reduce(0, (n, c) -> 26 * n + (c & 31))
        - 1;
  }

  /** The next row that has a value, without the empty cells at its end; or null. */
  @Nullable List<String> next() throws IOException {
    while (xml.find("row", "sheetData")) {
      number = xml.get("r").isEmpty() ? number + 1 : Integer.parseInt(xml.get("r"));
      List<String> row = new ArrayList<>();
      for (int column = 0; xml.find("c", "row"); column++) {
        column = xml.get("r").isEmpty() ? column : column(xml.get("r"));
        fill(row, column, fields.text(xml.get("t"), xml.get("s"), xml.value()));
      }
      if (!row.isEmpty()) {
        fillMerged(row);
        return row;
      }
    }
    return null;
  }

  private void fillMerged(List<String> row) {
    while (!below.isEmpty() && below.element().top <= number) {
      Merge merge = below.remove();
      current.put(merge, merge.top == number && merge.left < row.size() ? row.get(merge.left) : "");
    }
    current.keySet().removeIf(merge -> merge.bottom < number);
    // A title or a note that spans the table would look like a row of it.
    boolean across =
        !current.isEmpty()
            && (current.size() > 1 || row.size() - Collections.frequency(row, "") > 1)
            && row.stream().anyMatch(FieldParser::resemblesNumber);
    current.forEach(
        (merge, text) -> {
          for (int column = merge.left; column <= (across ? merge.right : merge.left); column++) {
            fill(row, column, text);
          }
        });
  }

  private static void fill(List<String> row, int column, String text) {
    if (!text.isEmpty()) {
      row.addAll(Collections.nCopies(Math.max(0, column + 1 - row.size()), ""));
      row.set(column, text);
    }
  }
}
