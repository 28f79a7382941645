package sparkfastfood.job.report;

import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.ml.ParamError;

/** Gives a refusal in the terms of someone who has flags and files, and no Params. */
public final class Advice {
  /** Stands in a message for the one Param that the job has no flag for. */
  private static final String NO_FLAG = "\uFDD0";

  private Advice() {}

  /** The first line of the refusal's message. */
  public static String of(Throwable refusal) {
    return ParamError.of(refusal)
        .map(Advice::withFlags)
        .orElse(String.valueOf(refusal.getMessage()))
        .lines()
        .findFirst()
        .orElse("")
        .replace("'" + OwnColumns.LABEL + "'", "--label")
        .replace("'" + OwnColumns.WEIGHT + "'", "--weight")
        .replaceAll("([Cc]olumn) '" + OwnColumns.PREFIX + "\\w+'", "$1 of encoded inputs");
  }

  private static String withFlags(ParamError error) {
    return error
        .message(param -> param.equals("handleInvalid") ? NO_FLAG : Notes.flag(param))
        // MLlib's convention starts a refused value with the stage's uid, which is the job's own.
        .replaceFirst("^\\w+_\\p{XDigit}+ parameter ", "")
        // Advice that cannot be followed is dropped: its last alternative, or its sentence.
        .replaceFirst("(, or |\\. )((?!, or )[^.])*" + NO_FLAG + "[^.]*", "");
  }
}
