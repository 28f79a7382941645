package sparkfastfood.numeric;

import java.util.List;

/**
 * A refusal that a change of some Params would mend. It lists them, so that a program with its own
 * names for them, such as the job with its flags, need not parse the message.
 */
public class ParamException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final List<String> params;

  /**
   * @param params those that the message names; the last mention of each is in its remedy
   */
  public ParamException(String message, String... params) {
    super(message);
    this.params = List.of(params);
  }

  public List<String> params() {
    return params;
  }
}
