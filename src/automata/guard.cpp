#include "shieldsynth/automata/guard.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "shieldsynth/signals/real_conditions.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMostTerms = 16;
constexpr std::size_t kMostValues = 32;

struct Interval {
  Integer first;
  Integer last;
};

/// The values at which a diagram over one signal holds, in order; one interval past `kMostValues`
/// stands for all the rest.
std::vector<Interval> intervals_of(const Alphabet& alphabet, std::size_t signal, Node values) {
  const SignalType& type = alphabet.signals()[signal].type;
  std::vector<Interval> intervals;
  const auto visit = [&](const auto& self, Node node, unsigned bits, Code prefix) -> void {
    if (node == kFalse || intervals.size() > kMostValues) return;
    if (node == kTrue && bits < type.width()) {
      const Integer first = type.decode(prefix);
      if (intervals.empty() || intervals.back().last + 1 != first)
        intervals.push_back({first, first});
      intervals.back().last = type.decode(prefix | ((1U << bits) - 1));
      return;
    }
    const bool sign = type.is_signed() && bits == type.width();
    for (const bool value : {sign, !sign}) {
      self(self, alphabet.diagrams().cofactor(node, alphabet.variable(signal, bits - 1), value),
           bits - 1, prefix | (value ? 1U << (bits - 1) : 0U));
    }
  };
  visit(visit, values, type.width(), 0);
  return intervals;
}

std::string numbers_text(const Signal& signal, const std::vector<Interval>& intervals) {
  const auto text = [&](Integer value) {
    return signal.type.real ? (value * signal.type.real->step).text() : fmt::format("{}", value);
  };
  std::vector<std::string> parts;
  for (const auto& [first, last] : intervals) {
    if (parts.size() == kMostValues) {
      parts.emplace_back("...");
    } else if (first == last) {
      parts.push_back(fmt::format("{} == {}", signal.name, text(first)));
    } else if (first == signal.type.low) {
      parts.push_back(fmt::format("{} <= {}", signal.name, text(last)));
    } else if (last == signal.type.high) {
      parts.push_back(fmt::format("{} >= {}", signal.name, text(first)));
    } else {
      parts.push_back(fmt::format("{} in {}..{}", signal.name, text(first), text(last)));
    }
  }
  return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, " || "));
}

std::vector<std::string> value_names(const SignalType& type,
                                     const std::vector<Interval>& intervals) {
  std::vector<std::string> names;
  for (const auto& [first, last] : intervals) {
    for (Integer value = first; value <= last && names.size() <= kMostValues; ++value) {
      names.push_back(names.size() == kMostValues ? "..." : type.text(type.encode(value)));
    }
  }
  return names;
}

const Zone* zone_of(const Alphabet& alphabet, std::size_t signal, Node values) {
  const auto& map = alphabet.signals()[signal].type.map;
  if (!map) return nullptr;
  for (const Zone& zone : map->zones) {
    Node members = kFalse;
    for (const Code waypoint : zone.waypoints) {
      members = alphabet.diagrams().disjunction(members, alphabet.has_code(signal, waypoint));
    }
    if (members == values) return &zone;
  }
  return nullptr;
}

}  // namespace

Node valid_letters(const Alphabet& alphabet) {
  Node valid = kTrue;
  for (std::size_t signal = 0; signal < alphabet.signals().size(); ++signal) {
    const SignalType& type = alphabet.signals()[signal].type;
    valid = alphabet.diagrams().conjunction(valid, alphabet.in_range(signal, type.low, type.high));
  }
  return valid;
}

Node allowed_letters(Diagrams& diagrams, Node shape) {
  return diagrams.map_leaves(shape, [](Node x) { return is_edge(x) ? kTrue : kFalse; });
}

Node given_inputs(const Alphabet& alphabet, Node condition, std::span<const Code> letter) {
  Diagrams& diagrams = alphabet.diagrams();
  const Diagrams::Operation operation = diagrams.new_operation();
  const auto fix = [&](const auto& self, Node node) -> Node {
    if (is_leaf(node) || alphabet.below_inputs(diagrams.variable(node))) return node;
    const Variable variable = diagrams.variable(node);
    if (!alphabet.is_output(variable)) {
      const auto [signal, bit] = alphabet.bit_of(variable);
      return self(self, diagrams.cofactor(node, variable, ((letter[signal] >> bit) & 1U) != 0));
    }
    return diagrams.cached(operation, node, node, [&] {
      const Node low = self(self, diagrams.low(node));
      const Node high = self(self, diagrams.high(node));
      return diagrams.branch(variable, low, high);
    });
  };
  return fix(fix, condition);
}

GuardWriter::GuardWriter(const Alphabet& alphabet)
    : alphabet_(alphabet), diagrams_(alphabet.diagrams()) {
  for (const Signal& signal : alphabet.signals()) {
    valid_.push_back(alphabet.in_range(valid_.size(), signal.type.low, signal.type.high));
  }
}

Node GuardWriter::conjoined(const Term& term) const {
  Node all = kTrue;
  for (const Node values : term) all = diagrams_.conjunction(all, values);
  return all;
}

/// Widens the letter one signal at a time, for as long as it does not meet `outside`.
GuardWriter::Term GuardWriter::widest_term(const Letter& letter, Node outside) const {
  Term term = valid_;
  std::vector<std::size_t> tested;
  for (const Variable variable : diagrams_.support(outside)) {
    tested.push_back(alphabet_.bit_of(variable).signal);
  }
  sort_unique(tested);
  for (const std::size_t signal : tested) term[signal] = alphabet_.has_code(signal, letter[signal]);
  for (const std::size_t signal : tested) {
    term[signal] = kTrue;
    const Node barred = diagrams_.abstract(
        diagrams_.new_operation(), diagrams_.conjunction(conjoined(term), outside),
        [&](Variable variable) { return alphabet_.bit_of(variable).signal != signal; },
        [&](Node low, Node high) { return diagrams_.disjunction(low, high); });
    term[signal] = diagrams_.choose(barred, kFalse, valid_[signal]);
  }
  return term;
}

std::string GuardWriter::values_text(std::size_t index, Node values) const {
  const Signal& signal = alphabet_.signals()[index];
  if (is_cut_into_cases(signal.type)) {
    Letter letter(alphabet_.signals().size());
    return real_condition(signal, [&](std::int64_t code) {
      letter[index] = static_cast<Code>(code);
      return alphabet_.evaluate(values, letter) == kTrue;
    });
  }
  const std::vector<Interval> intervals = intervals_of(alphabet_, index, values);
  if (signal.type.kind == TypeKind::boolean)
    return (intervals[0].first == 0 ? "!" : "") + signal.name;
  if (signal.type.kind == TypeKind::integer) return numbers_text(signal, intervals);

  const Node others = diagrams_.choose(values, kFalse, valid_[index]);
  std::vector<std::string> names = value_names(signal.type, intervals);
  std::vector<std::string> rest = value_names(signal.type, intervals_of(alphabet_, index, others));
  const bool negated = rest.size() < names.size();
  if (negated) names.swap(rest);
  if (names.size() == 1)
    return fmt::format("{} {} {}", signal.name, negated ? "!=" : "==", names[0]);
  if (const Zone* zone = zone_of(alphabet_, index, values))
    return signal.name + " in " + zone->name;
  if (const Zone* zone = zone_of(alphabet_, index, others)) {
    return fmt::format("!({} in {})", signal.name, zone->name);
  }
  const std::string text = fmt::format("{} in {{{}}}", signal.name, fmt::join(names, ", "));
  return negated ? fmt::format("!({})", text) : text;
}

std::string GuardWriter::term_text(const Term& term) const {
  std::vector<std::string> parts;
  for (std::size_t signal = 0; signal < term.size(); ++signal) {
    if (term[signal] != valid_[signal]) parts.push_back(values_text(signal, term[signal]));
  }
  return parts.empty() ? "true" : fmt::format("{}", fmt::join(parts, " && "));
}

std::string GuardWriter::operator()(Node condition) {
  return memoized(texts_, condition, [&] {
    const Node valid = conjoined(valid_);
    const Node outside = diagrams_.choose(condition, kFalse, valid);
    Node left = diagrams_.conjunction(condition, valid);
    std::vector<std::string> terms;
    while (left != kFalse && terms.size() < kMostTerms) {
      const Term term = widest_term(alphabet_.witness(left), outside);
      left = diagrams_.choose(conjoined(term), kFalse, left);
      terms.push_back(term_text(term));
    }
    if (left != kFalse) terms.emplace_back("...");
    return terms.empty() ? "false" : fmt::format("{}", fmt::join(terms, " || "));
  });
}

}  // namespace shieldsynth
