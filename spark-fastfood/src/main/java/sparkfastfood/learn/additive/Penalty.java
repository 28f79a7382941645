package sparkfastfood.learn.additive;

import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Tokens;

/**
 * The kinds of coefficient. Each term has a penalty of its own for each kind that it has. Models
 * save their penalties in this order.
 */
enum Penalty {
  LINE,
  WIGGLE,
  TREND,
  DRIFT,
  CODE,
  PAIR,
  TEXT,
  VALUES;

  static Penalty of(Tokens term) {
    Source source = term.source();
    return source.partner() != null
        ? PAIR
        : source.hasOneKey() || source.aspect() == Source.Aspect.ITEMS
            ? CODE
            : source.aspect() == Source.Aspect.VALUES ? VALUES : TEXT;
  }

  /** A starting penalty, in rows, for a model of the given number of terms. */
  double guess(int terms) {
    return switch (this) {
      case LINE -> 1 + terms / 2.0;
      case WIGGLE, VALUES -> 10 + 3.0 * terms;
      case CODE -> 3 + terms / 2.0;
      case TREND, DRIFT, PAIR -> 30;
      case TEXT -> 1.5;
    };
  }
}
