package sparkfastfood.job.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkfastfood.job.read.Table;

/** The flags that override what is inferred about a column. */
public final class ColumnOptions {
  @Option(
      names = "--exclude",
      paramLabel = "COL",
      description =
          "Columns to leave out. Repeat the flag, or separate them with commas, as for the next four.")
  List<String> exclude = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COL",
      description = "Columns to read as categories, even if they hold numbers.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--numeric",
      paramLabel = "COL",
      description = "Columns to keep as numbers, even if they look like identifiers.")
  List<String> numeric = new ArrayList<>();

  @Option(
      names = "--text",
      paramLabel = "COL",
      description = "Columns to read as words, whatever they look like.")
  List<String> text = new ArrayList<>();

  @Option(
      names = "--list",
      paramLabel = "COL",
      description = "Columns to read as lists of items, whatever they look like.")
  List<String> list = new ArrayList<>();

  @Option(
      names = "--preparation",
      paramLabel = "P",
      description =
          "learned or range. Default: learned for train, unless a flag gives the kernel's scale or a kernel that is not radial.")
  public @Nullable Preparation preparation;

  public boolean namesTokens() {
    return !text.isEmpty() || !list.isEmpty();
  }

  /** A value is a list only if no column has it for a name. */
  static Set<Integer> resolve(Table table, String flag, List<String> values) {
    return values.stream()
        .flatMap(
            value -> table.find(value) >= 0 ? Stream.of(value) : Stream.of(value.split(",", -1)))
        .map(name -> table.require(flag, name))
        .collect(Collectors.toSet());
  }
}
