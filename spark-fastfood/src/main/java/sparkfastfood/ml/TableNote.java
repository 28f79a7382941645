package sparkfastfood.ml;

import sparkfastfood.table.Note;
import sparkfastfood.table.text.Texts;

/**
 * Something that the user should know, and the Param that would change it.
 *
 * @param purpose what setting the Param does, to follow "To"; empty if there is none
 */
public record TableNote(
    boolean warning, String finding, String purpose, String param, String value) {
  static TableNote of(Note note) {
    return new TableNote(
        note.warning(), note.finding(), note.purpose(), note.setting(), note.value());
  }

  @Override
  public String toString() {
    return purpose.isEmpty()
        ? finding
        : "%s To %s, set %s to %s.".formatted(finding, purpose, param, Texts.quote(value));
  }
}
