package sparkfastfood.job;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.read.Tables;

@Command(
    name = "demo",
    description = "Trains on a generated table with dates, categories and useless columns.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
  private static final int ROWS = 3500;
  private static final List<String> SHOPS =
      List.of("Harbour", "Station", "Old Town", "Campus", "Airport", "Market");

  @Option(names = "--report", paramLabel = "F", description = "Where to write an HTML report.")
  @Nullable String report;

  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {

    PrintWriter out = command.commandLine().getOut();
    out.println(
        "Hourly sales of six shops. They depend on when, shop, price and temperature, with noise of 2; the rest is useless.\n");
    table().lines().limit(4).forEach(out::println);
    out.println();
    TrainCommand train = new TrainCommand();
    new CommandLine(train).setOut(out).parseArgs("--input", "sales.csv", "--label", "sales");
    train.outputs.report = report;
    return common.run(
        command,
        (spark, progress) ->
            train.run(
                spark,
                progress,
                Tables.ofLines(spark, "the demo's table", table().lines().toList())));
  }

  /** As people keep such a table: with a currency, spellings that vary, gaps and a wild value. */
  private static String table() {
    Random random = new Random(1);
    DateTimeFormatter format = DateTimeFormatter.ofPattern("dd.MM.yyyy HH:mm", Locale.ROOT);
    StringBuilder text =
        new StringBuilder("receipt,when,shop,price,temperature,till,humidity,lottery,sales\n");
    for (int row = 1; row <= ROWS; row++) {
      LocalDateTime when =
          LocalDateTime.of(2024, 1, 1, 7, 0)
              .plusDays(random.nextInt(730))
              .plusHours(random.nextInt(15));
      int shop = random.nextInt(SHOPS.size());
      double price = 2 + 4 * random.nextDouble();
      double temperature = 14 + 8 * random.nextGaussian();
      double lunch = Math.exp(-Math.pow((when.getHour() - 13) / 2.5, 2));
      double weekend = when.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0 ? 1 : 0;
      double sales =
          40
              + (30 - 12 * weekend) * lunch
              + 4 * (shop * 7 % 5)
              + 12 * Math.tanh(2 * (4 - price))
              + 18 * Math.exp(-Math.pow((temperature - 20) / 7, 2))
              + 2 * random.nextGaussian();
      text.append(
          String.format(
              Locale.ROOT,
              "%d,%s,%s,$%.2f,%.1f,T%d,%s,%d,%.1f\n",
              1000 + row,
              format.format(when),
              row % 9 == 0 ? SHOPS.get(shop).toUpperCase(Locale.ROOT) : SHOPS.get(shop),
              price,
              temperature,
              random.nextInt(12),
              row % 40 == 3 ? "" : row == 100 ? "-9999" : Integer.toString(30 + random.nextInt(60)),
              random.nextInt(50),
              sales));
    }
    return text.toString();
  }
}
