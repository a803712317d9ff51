#include "plain/tables.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace shieldsynth::plain {
namespace {

using Tables = std::vector<Table>;

/// The one place where the plain solver reads something of the product's.
Tables tabulated(const std::vector<CompiledRule>& rules, const Alphabet& alphabet,
                 const Letters& letters, std::size_t max_entries) {
  Tables tables;
  for (const CompiledRule& rule : rules) {
    if (rule.automaton.size() * letters.inputs() * letters.outputs() > max_entries) {
      throw TooLarge();
    }
    Table& table = tables.emplace_back(Table{letters.inputs(), letters.outputs()});
    table.rows.resize(rule.automaton.size());
    for (int i = 0; i < table.inputs; ++i) {
      for (int o = 0; o < table.outputs; ++o) {
        const Letter letter = letters.letter(i, o);
        for (int state = 0; state < table.size(); ++state) {
          const StateId to = rule.automaton.step(alphabet, static_cast<StateId>(state), letter);
          table.rows[state].push_back(to == kNoState ? kWrongOutput : static_cast<int>(to));
        }
      }
    }
  }
  return tables;
}

/// The reachable part of the product of all the tables.
Table multiplied(const Letters& letters, const Tables& rules, const Tables& assumptions,
                 std::size_t max_entries) {
  Table product{letters.inputs(), letters.outputs()};
  std::vector<const Table*> factors;
  for (const Table& table : assumptions) factors.push_back(&table);
  for (const Table& table : rules) factors.push_back(&table);
  if (std::ranges::any_of(factors, [](const Table* t) { return t->size() == 0; })) return product;

  const int letter_count = product.inputs * product.outputs;
  std::vector<std::vector<int>> tuples{std::vector<int>(factors.size(), 0)};
  std::map<std::vector<int>, int> numbers{{tuples[0], 0}};
  std::vector<int> to(factors.size());
  for (std::size_t state = 0; state < tuples.size(); ++state) {
    if (tuples.size() * letter_count > max_entries) throw TooLarge();
    std::vector<int>& row = product.rows.emplace_back();
    for (int letter = 0; letter < letter_count; ++letter) {
      for (std::size_t f = 0; f < factors.size(); ++f) {
        to[f] = factors[f]->rows[tuples[state][f]][letter];
      }
      const std::size_t breached = std::ranges::find(to, kWrongOutput) - to.begin();
      if (breached < factors.size()) {
        row.push_back(breached < assumptions.size() ? kIllegalInput : kWrongOutput);
        continue;
      }
      const auto [entry, is_new] = numbers.try_emplace(to, tuples.size());
      if (is_new) tuples.push_back(to);
      row.push_back(entry->second);
    }
  }
  return product;
}

bool is_sound_environment(const Table& assumptions) {
  for (int state = 0; state < assumptions.size(); ++state) {
    bool any_legal = false;
    for (int i = 0; i < assumptions.inputs; ++i) {
      any_legal |= assumptions.is_legal(state, i);
      for (int o = 0; o < assumptions.outputs; ++o) {
        if (assumptions.allows(state, i, o) != assumptions.is_legal(state, i)) return false;
      }
    }
    if (!any_legal) return false;
  }
  return assumptions.size() > 0;
}

/// The states reachable when each step into `s` goes to `image[s]`, which may be `kWrongOutput`.
Table redirected(const Table& table, const std::vector<int>& image) {
  Table result{table.inputs, table.outputs};
  if (table.size() == 0 || image[0] < 0) return result;
  std::vector<int> found{image[0]};
  std::vector<int> numbers(table.size(), -1);
  numbers[image[0]] = 0;
  for (std::size_t n = 0; n < found.size(); ++n) {
    for (int& to : result.rows.emplace_back(table.rows[found[n]])) {
      if (to >= 0) to = image[to];
      if (to < 0) continue;
      if (numbers[to] < 0) {
        numbers[to] = static_cast<int>(found.size());
        found.push_back(to);
      }
      to = numbers[to];
    }
  }
  return result;
}

Table winning_part(const Table& table) {
  std::vector<int> image(table.size());
  for (int state = 0; state < table.size(); ++state) image[state] = state;
  for (bool changed = true; changed;) {
    changed = false;
    for (int state = 0; state < table.size(); ++state) {
      for (int i = 0; i < table.inputs && image[state] >= 0; ++i) {
        bool answered = !table.is_legal(state, i);
        for (int o = 0; o < table.outputs; ++o) {
          answered |= table.allows(state, i, o) && image[table.next(state, i, o)] >= 0;
        }
        if (answered) continue;
        image[state] = kWrongOutput;
        changed = true;
      }
    }
  }
  return redirected(table, image);
}

/// Splits classes of states until none splits. A class is named by its first state.
Table minimized(const Table& table) {
  std::vector<int> classes(table.size(), 0);
  while (true) {
    std::map<std::vector<int>, int> first_with;
    std::vector<int> finer;
    for (int state = 0; state < table.size(); ++state) {
      std::vector<int> row = table.rows[state];
      for (int& to : row) to = to < 0 ? to : classes[to];
      finer.push_back(first_with.try_emplace(std::move(row), state).first->second);
    }
    if (finer == classes) return redirected(table, classes);
    classes = finer;
  }
}

std::vector<std::vector<bool>> inclusion_order(const Table& table) {
  std::vector<std::vector<bool>> included(table.size(), std::vector<bool>(table.size(), true));
  for (bool changed = true; changed;) {
    changed = false;
    for (int p = table.size(); p-- > 0;) {
      for (int q = table.size(); q-- > 0;) {
        for (std::size_t letter = 0; letter < table.rows[p].size() && included[p][q]; ++letter) {
          const int from_p = table.rows[p][letter];
          const int from_q = table.rows[q][letter];
          const bool same_legality = (from_p == kIllegalInput) == (from_q == kIllegalInput);
          if (same_legality && (from_p < 0 || (from_q >= 0 && included[from_p][from_q]))) continue;
          included[p][q] = false;
          changed = true;
        }
      }
    }
  }
  return included;
}

bool allows_every_trace(const Table& wide, const Table& narrow) {
  if (wide.size() == 0) return false;
  std::vector<std::pair<int, int>> pairs{{0, 0}};
  std::set<std::pair<int, int>> seen{{0, 0}};
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    for (std::size_t letter = 0; letter < narrow.rows[0].size(); ++letter) {
      const std::pair to{wide.rows[pairs[n].first][letter], narrow.rows[pairs[n].second][letter]};
      if (to.second < 0) continue;
      if (to.first < 0) return false;
      if (seen.insert(to).second) pairs.push_back(to);
    }
  }
  return true;
}

}  // namespace

std::vector<int> Table::correct_outputs(int state, int input) const {
  std::vector<int> correct;
  correct.reserve(outputs);
  for (int o = 0; o < outputs; ++o) {
    if (allows(state, input, o)) correct.push_back(o);
  }
  return correct;
}

Arena::Arena(const Specification& specification, Table table, int first)
    : letters(specification.signals),
      steering(specification),
      goals(specification, SIZE_MAX),
      roots(first),
      minimal(std::move(table)),
      included(inclusion_order(minimal)) {}

Arena::Arena(const RuleAutomata& specification, std::size_t max_entries)
    : letters(specification.alphabet->signals()),
      steering(specification.source),
      goals(specification.source, max_entries) {
  const Alphabet& alphabet = *specification.alphabet;
  const Tables rules = tabulated(specification.rules, alphabet, letters, max_entries);
  const Tables assumptions = tabulated(specification.assumptions, alphabet, letters, max_entries);
  assumptions_are_sound = is_sound_environment(multiplied(letters, {}, assumptions, max_entries));
  if (!assumptions_are_sound) return;
  minimal = minimized(winning_part(multiplied(letters, rules, assumptions, max_entries)));
  if (!goals.empty()) {
    minimal = minimized(goals.kept(minimal));
    goals.rank(minimal);
  }
  included = inclusion_order(minimal);
  if (assumptions.empty() || minimal.size() == 0) return;

  Tables kept;
  fallback = multiplied(letters, {}, {}, max_entries);
  for (std::size_t r = 0; r < rules.size(); ++r) {
    kept.push_back(rules[r]);
    Table stricter = winning_part(multiplied(letters, kept, {}, max_entries));
    if (allows_every_trace(stricter, minimal)) {
      fallback = minimized(stricter);
      fallback_names.push_back(specification.rules[r].name);
    } else {
      kept.pop_back();
    }
  }
}

}  // namespace shieldsynth::plain
