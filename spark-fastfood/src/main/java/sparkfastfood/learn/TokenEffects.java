package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Entries;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Texts;

/** Names the words, items and categories that move an additive model's score the most. */
final class TokenEffects {
  private static final int EACH_WAY = 10;
  private static final int LEAST_ROWS = 3;
  private static final int ROWS = 4096;

  /** Fewer categories than this are better shown by their column's effect. */
  private static final int FEW_CATEGORIES = 16;

  private TokenEffects() {}

  /** The model holds only hashes, so the names come from rows as they were written. */
  static List<FitSummary.TokenEffect> of(
      AdditiveModel model,
      List<ColumnType> columnTypes,
      List<TableRow> sample,
      int output,
      double sign) {
    List<TableRow> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    List<Term> terms = model.design().terms();
    List<FitSummary.TokenEffect> effects = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      Source source = terms.get(t).source();
      ColumnType columnType = columnTypes.get(source.column());
      if (terms.get(t) instanceof Tokens tokens
          && (source.aspect() == Source.Aspect.WORDS
              || source.aspect() == Source.Aspect.ITEMS
              || (source.aspect() == Source.Aspect.CODE
                  && source.partner() == null
                  && columnType.kind() == ColumnType.Kind.CATEGORY
                  && !columnType.tokeniser().isActive()
                  && tokens.slots() > FEW_CATEGORIES))) {
        int first = model.design().starts()[t];
        List<FitSummary.TokenEffect> ranked =
            rank(
                tokens,
                columnType,
                rows,
                slot -> sign * model.weights()[(first + slot) * model.outputs() + output]);
        Stream.concat(
                ranked.stream().limit(EACH_WAY).filter(found -> found.effect() > 0),
                ranked.stream()
                    .skip(Math.max(0, ranked.size() - EACH_WAY))
                    .filter(found -> found.effect() < 0))
            .forEach(effects::add);
      }
    }
    return effects;
  }

  /** By each one's mean part in the rows that have it, the largest first. */
  private static List<FitSummary.TokenEffect> rank(
      Tokens tokens, ColumnType columnType, List<TableRow> rows, IntToDoubleFunction weight) {
    int column = tokens.source().column();
    Source alone = new Source(tokens.source().aspect(), 0);
    Tokens first =
        new Tokens(alone, tokens.sorted(), tokens.scales(), tokens.shared(), tokens.normalised());
    RowParser parser = new RowParser(List.of(columnType));
    Map<Integer, String> names = new HashMap<>();
    Map<Integer, DoubleSummaryStatistics> values = new TreeMap<>();
    Entries entries = new Entries();
    for (TableRow row : rows) {
      Object field = row.fields()[column];
      if (field == null || columnType.spelling().text(field) == null) {
        continue;
      }
      ParsedRow parsed = parser.parse(new Object[] {field});
      entries.clear();
      first.write(parsed, 0, entries);
      for (int i = 0; i < entries.count(); i++) {
        values
            .computeIfAbsent(entries.slots()[i], none -> new DoubleSummaryStatistics())
            .accept(entries.values()[i]);
      }
      if (alone.hasOneKey()) {
        names.putIfAbsent(tokens.find(alone.key(parsed)), Texts.of(field));
      } else {
        columnType
            .tokeniser()
            .split(
                field,
                (hash, word, next) ->
                    names.computeIfAbsent(tokens.find(hash), none -> (word + " " + next).trim()));
      }
    }
    return values.entrySet().stream()
        .filter(
            slot -> slot.getValue().getCount() >= LEAST_ROWS && names.containsKey(slot.getKey()))
        .map(
            slot ->
                new FitSummary.TokenEffect(
                    column,
                    StringUtils.abbreviate(names.get(slot.getKey()), 100),
                    weight.applyAsDouble(slot.getKey()) * slot.getValue().getAverage()))
        .sorted(Comparator.comparingDouble(found -> -found.effect()))
        .toList();
  }
}
