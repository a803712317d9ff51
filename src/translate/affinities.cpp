#include "affinities.hpp"

#include <algorithm>
#include <set>

namespace shieldsynth::language {
namespace {

/// A part of a formula with more signals than this says little about any two of them.
constexpr std::size_t kFewSignals = 6;

using SignalNames = std::vector<std::string_view>;

/// The signals whose values make up the number `term`, in order.
void gather_summands(const Term& term, SignalNames& names) {
  if (term.op == Op::signal) names.push_back(term.signal);
  if (term.op >= Op::equal) return;
  for (const Term& operand : term.operands) gather_summands(operand, names);
}

class AffinityFinder {
 public:
  explicit AffinityFinder(std::vector<Affinity>& affinities) : affinities_(affinities) {}

  /// Returns the term's signals, or more than a few of them.
  SignalNames visit(const Term& term) {
    if (term.op == Op::signal) return {term.signal};
    if (term.op == Op::equal || term.op == Op::less) note_comparison(term);
    SignalNames names;
    for (const Term& operand : term.operands) {
      for (const std::string_view name : visit(operand)) {
        if (names.size() <= kFewSignals && std::ranges::count(names, name) == 0) {
          names.push_back(name);
        }
      }
    }
    if (names.size() > kFewSignals) return names;
    for (std::size_t a = 1; a < names.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) note(names[b], names[a], names.size(), false);
    }
    return names;
  }

 private:
  void note_comparison(const Term& term) {
    SignalNames names;
    for (const Term& operand : term.operands) gather_summands(operand, names);
    // A long sum of Booleans is small in any order, so it must not pull them from other partners.
    for (std::size_t i = 1; i < names.size(); ++i) note(names[i - 1], names[i], names.size(), true);
  }

  void note(std::string_view a, std::string_view b, std::size_t among, bool compared) {
    if (a == b || !noted_.emplace(a, b, among, compared).second) return;
    affinities_.push_back(
        {std::string(a), std::string(b), 1.0 / static_cast<double>(among - 1), compared});
  }

  std::vector<Affinity>& affinities_;
  std::set<std::tuple<std::string_view, std::string_view, std::size_t, bool>> noted_;
};

}  // namespace

void add_affinities(const Term& term, std::vector<Affinity>& affinities) {
  AffinityFinder(affinities).visit(term);
}

}  // namespace shieldsynth::language
