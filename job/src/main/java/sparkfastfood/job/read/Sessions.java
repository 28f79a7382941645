package sparkfastfood.job.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;

/** Runs a read or a write under some settings, and puts the session's own back. */
public final class Sessions {
  public static final Map<String, String> EXACT_NAMES = Map.of("spark.sql.caseSensitive", "true");

  private Sessions() {}

  /** Ancient dates in Parquet are taken as Spark 4 takes them, where Spark 3.5 would stop. */
  public static <T> T with(SparkSession spark, Map<String, String> given, Supplier<T> work) {
    Map<String, String> settings = new HashMap<>(given);
    for (String mode : List.of("datetimeRebaseModeIn", "int96RebaseModeIn")) {
      for (String key :
          List.of("spark.sql.parquet." + mode + "Read", "spark.sql.parquet." + mode + "Write")) {
        settings.put(key, spark.conf().get(key).replace("EXCEPTION", "CORRECTED"));
      }
    }
    Map<String, String> before =
        settings.keySet().stream()
            .filter(key -> spark.sessionState().conf().contains(key))
            .collect(Collectors.toMap(key -> key, key -> spark.conf().get(key)));
    settings.forEach(spark.conf()::set);
    try {
      return work.get();
    } finally {
      settings.keySet().forEach(spark.conf()::unset);
      before.forEach(spark.conf()::set);
    }
  }
}
