package sparkfastfood.table;

import java.io.Serializable;
import sparkfastfood.numeric.SavedAs;

/**
 * Something that the user should know, and the setting that would change it.
 *
 * @param purpose what the setting does, to follow "To"; empty if there is none
 * @param setting a Param's name
 */
public record Note(
    @SavedAs("warning") boolean warning,
    @SavedAs("finding") String finding,
    @SavedAs("purpose") String purpose,
    @SavedAs("setting") String setting,
    @SavedAs("value") String value)
    implements Serializable {
  public static Note of(String finding) {
    return new Note(false, finding, "", "", "");
  }

  public static Note warning(String finding) {
    return new Note(true, finding, "", "", "");
  }

  public Note to(String newPurpose, String newSetting, String newValue) {
    return new Note(warning, finding, newPurpose, newSetting, newValue);
  }
}
