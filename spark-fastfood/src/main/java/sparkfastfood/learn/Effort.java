package sparkfastfood.learn;

import java.util.List;

/**
 * How much time a table's fit may spend. The steps are those of the longest chain of descents, for
 * the global metric and for a local one on a large table. The last three are defaults for Params
 * that the user left unset.
 */
public record Effort(
    int penaltySteps,
    int metricSteps,
    int localSteps,
    int components,
    int leafSize,
    int partitionings) {
  public static final List<String> NAMES = List.of("quick", "normal", "thorough");

  public static Effort named(String name) {
    return switch (name) {
      case "quick" -> new Effort(4, 40, 30, 1024, 350, 2);
      case "normal" -> new Effort(6, 120, 120, 2048, 1000, 4);
      case "thorough" -> new Effort(10, 240, 160, 4096, 1000, 8);
      default -> throw new IllegalArgumentException("There is no effort named " + name + ".");
    };
  }
}
