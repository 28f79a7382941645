package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeout;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.job.read.ReadOptions;

/** A sheet's cells are read as they are shown, and for a released model as they were. */
class WorkbookIT {
  @TempDir Path folder;

  private Path book(String csv, String... merged) throws IOException {
    return Workbooks.write(folder.resolve("book.xlsx"), csv, merged);
  }

  private static Read released(Path book) throws IOException {
    return Read.of(book, new ReadOptions().asReleased());
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "s='1'><v>0.47799999999999998</v>, 47.8%, 0.478",
        "s='2'><v>-1.2</v>, -120%, -1.2",
        "s='7'><v>12</v>, 12, 12",
        "s='3'><v>1.1284722222222223</v>, 27:05:00, 1.1284722222222223",
        "s='4'><v>0.0625</v>, 1:30:00, 01:30",
        "s='8'><v>0.0010474537037037</v>, 0:01:30.500, 00:01:30.500",
        "s='5'><v>45292</v>, 2024-01-01, 2024-01-01",
        "s='6'><v>45292.437499999993</v>, 2024-01-01 10:30, 2024-01-01 10:30",
        "s='5' t='d'><v>2024-01-01</v>, 2024-01-01, 2024-01-01",
        "s='6' t='d'><v>2024-01-01T10:29:59.99999999997Z</v>, 2024-01-01 10:30, 2024-01-01 10:30",
        "t='s'><v>1</v>, rich, rich",
        "t='b'><v>1</v>, TRUE, TRUE",
        "t='e'><v>#REF!</v>, #N/A, #N/A",
        "t='str'><f>A1&amp;A2</f><v>a&amp;b</v>, a&b, a&b"
      })
  void aCellIsSpeltByItsFormat(String xml, String text, String before) throws IOException {
    String csv = "n,cell\n1,%1$s\n3,%1$s\n2,%1$s\n";
    Path book = book(csv.formatted("`" + xml));
    Read.of(book).is(csv.formatted(text));
    released(book).is(csv.formatted(before));
  }

  @Test
  void daysMayCountFrom1904() throws IOException {
    Path book =
        Workbooks.write(
            folder.resolve("mac.xlsx"),
            Workbooks.split("n,day\n" + "1,`s='5'><v>43830</v>\n".repeat(3)),
            xml -> xml.replace("<workbookPr", "<workbookPr date1904='1'"));
    Read.of(book).is("n,day\n" + "1,2024-01-01\n".repeat(3));
  }

  @Test
  void aMergedCellHoldsForItsRowsButMakesNoNewOne() throws IOException {
    String table = "site,low,high\nA,1,2\n,3,\n,,\nB,5,6\n,7,8\n,9,1\n";
    Path book = book("Sites\nin May\n" + table, "A1:C1", "A2:C2", "A7:A8", "A4:A6", "B5:C5");
    Read.of(book).is("site,low,high\nA,1,2\nA,3,3\nB,5,6\nB,7,8\n,9,1\n");
    released(book).is(table.replace(",,\n", ""));
  }

  @Test
  void aHeaderMayHaveTwoRows() throws IOException {
    String rows = "1,2,3,4\n5,6,7,8\n2,2,1,1\n";
    Path book = book("day,inputs,,y\n,a,b,\n" + rows, "B1:C1", "A1:A2", "D1:D2");
    Read.of(book).is("day,a,b,y\n" + rows);
    released(book).is("day,inputs,c3,y\n" + rows);
    Read.of(book("day,inputs,,y\n,a,b,\n" + rows)).is("day,a,b,y\n" + rows);
    Read.of(book("in,,out,\nmin,max,min,max\n" + rows, "A1:B1", "C1:D1"))
        .is("in min,in max,out min,out max\n" + rows);
  }

  @Test
  void strictOpenXmlIsAWorkbookToo() throws IOException {
    Path book = folder.resolve("strict.xlsx");
    String csv = "a,y\n1,2.5\nb,4\n5,6\n";
    Read.of(Workbooks.write(book, Workbooks.split(csv), Workbooks::strict)).is(csv);
  }

  /** Looking each cell up among the formulas before it would take minutes. */
  @Test
  void anArrayFormulaInEachRowCostsNothing() throws IOException {
    String row = "%1$d,1,`><f t='array' ref='C%1$d'>SUM(A1:B1)</f><v>7</v>\n";
    Path book =
        book(
            IntStream.range(2, 40_002)
                .mapToObj(row::formatted)
                .collect(Collectors.joining("", "a,b,y\n", "")));
    Read read = assertTimeout(Duration.ofSeconds(25), () -> Read.of(book));
    assertEquals(List.of("40001", "1", "7"), read.rows().get(39_999));
  }
}
