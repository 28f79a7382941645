package sparkfastfood.job.report;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sparkfastfood.job.prepare.Notes;

/**
 * Rewords the library's messages for someone who has flags and files, and no Params or columns of
 * the job's own.
 */
public final class Advice {
  private static final Pattern PARAMS =
      Pattern.compile(
          "\\b(?:Param )?(numComponents|regParam|maxIter|maxModelBytes|numPartitionings|cellSize|aggregationDepth|labelCol|timeCol|groupCol|excludeCols|missingValues|family|tol)\\b");

  /** Params are named from the first of these words on. */
  private static final Pattern REMEDY = Pattern.compile("(?i)\\b(raise|lower|set|check)\\b");

  private Advice() {}

  public static String withFlags(String message) {
    String plain =
        message
            .replaceFirst("^(fastfood|table)\\w+ parameter", "Setting")
            .replace(", or set handleInvalid to skip or keep", "")
            .replace(" To pass over such rows, set handleInvalid to skip or keep.", "")
            .replace("Classify it,", "Use --task classification,")
            .replaceAll("[Cc]olumn 'fastfood_label'", "the label")
            .replaceAll("[Cc]olumn 'fastfood_weight'", "the --weight column")
            .replaceAll("[Cc]olumn 'fastfood_\\w+'", "the encoded input");
    Matcher remedy = REMEDY.matcher(plain);
    int from = remedy.find(plain.lastIndexOf(". ") + 1) ? remedy.start() : plain.length();
    return plain.substring(0, from)
        + PARAMS.matcher(plain.substring(from)).replaceAll(param -> Notes.flag(param.group(1)));
  }
}
