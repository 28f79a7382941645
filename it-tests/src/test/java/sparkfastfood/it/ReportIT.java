package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.ModelReport;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableClassifier;

class ReportIT {
  private static Dataset<Row> rows(int from) {
    return LocalSpark.spark()
        .range(from, from + 300)
        .selectExpr(
            "sin(id) AS `<b>x`", "if(sin(id) + sin(7 * id) / 2 > 0.3, '<script>', 'no') AS label");
  }

  @Test
  void aReportShowsWhatItsRowsAllowAndKeepsTheirTextAsText() throws Throwable {
    TableClassificationModel model =
        new TableClassifier().setEffort("quick").setNumComponents(16).fit(rows(0));
    String page = ModelReport.of(model, rows(1000)).toHtml();
    double accuracy = model.evaluate(rows(1000)).scores().get("accuracy");
    assertTrue(
        page.contains(String.format(Locale.ROOT, "Test accuracy<strong>%.4f<", accuracy)), page);
    assertTrue(page.contains("Confusion") && page.contains("&lt;script&gt;"));
    assertFalse(page.contains("<script") || page.contains("<b>"));

    String unlabelled = ModelReport.of(model, rows(1000).drop("label")).toHtml();
    assertTrue(unlabelled.contains("What they do") && unlabelled.contains("Validation accuracy"));
    assertFalse(unlabelled.contains("Confusion"));
    assertEquals(0, LocalSpark.jobsStartedBy(() -> ModelReport.of(model).toHtml()));
  }
}
