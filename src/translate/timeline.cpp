#include "timeline.hpp"

#include <fmt/format.h>

#include <array>

#include "shieldsynth/translate/translate.hpp"

namespace shieldsynth::language {
namespace {

/// Distinct uses of `always`, `never`, `until`, `within` and `throughout` in one rule.
constexpr std::size_t kMaxTemporalOperators = 2'000;

}  // namespace

Timeline::Timeline(const Alphabet& alphabet, Location rule)
    : alphabet_(alphabet),
      rule_(std::move(rule)),
      diagrams_(alphabet.context()),
      stride_(static_cast<Variable>(alphabet.order().size())) {
  static_assert((1ULL << kBoundBits) * kMaxLetterBits <= kFirstObligation);
  static_assert(kMaxTranslatedBound + 1000 < 1 << kBoundBits);
  static_assert(kMaxTemporalOperators + 1 < kFirstObligation >> kBoundBits);
}

Node Timeline::bit(std::size_t signal, unsigned bit, std::size_t step) {
  const Variable place = (alphabet_.variable(signal, bit) - kFirstLetterVariable) / 2;
  return diagrams_.literal(static_cast<Variable>(step) * stride_ + place);
}

Node Timeline::until(Node hold, Node goal, std::optional<std::uint32_t> bound) {
  if (goal == kTrue || hold == kFalse || bound == 0U || (bound && goal == kFalse)) return goal;
  if (!bound && hold == kTrue) return kTrue;
  const std::uint32_t chain =
      chains_.intern(std::array<std::uint32_t, 3>{hold, goal, bound ? 1U : 0U});
  if (chain >= kMaxTemporalOperators) {
    refuse(fmt::format("the rule has more temporal operators than the limit of {}",
                       kMaxTemporalOperators));
  }
  return diagrams_.literal(kFirstObligation + (chain << kBoundBits) + bound.value_or(0));
}

Timeline::Obligation Timeline::obligation(Variable variable) {
  const auto chain = chains_[(variable - kFirstObligation) >> kBoundBits];
  const bool bounded = chain[2] != 0;
  const bool is_due = bounded && variable % (1U << kBoundBits) == 0;
  return {Node{chain[0]}, Node{chain[1]},
          is_due ? kFalse : diagrams_.literal(bounded ? variable - 1 : variable)};
}

Node Timeline::cofactor(Node node, Variable top, bool value) const {
  if (value && in_one_chain(top, diagrams_.variable(node))) return diagrams_.high(node);
  return diagrams_.cofactor(node, top, value);
}

template <class Step>
Node Timeline::apply(Diagrams::Operation operation, Node a, Node b, const Step& step) {
  if (const std::optional<Node> done = step(a, b)) return *done;
  return diagrams_.cached(operation, a, b, [&] {
    return deeper([&] {
      const Variable top = std::min(diagrams_.variable(a), diagrams_.variable(b));
      const Node low = apply(operation, cofactor(a, top, false), cofactor(b, top, false), step);
      const Node high = apply(operation, cofactor(a, top, true), cofactor(b, top, true), step);
      return cofactor(low, top, true) == high ? low : diagrams_.branch(top, low, high);
    });
  });
}

Node Timeline::conjunction(Node f, Node g) { return apply(conjunction_, f, g, kConjunctionStep); }

Node Timeline::disjunction(Node f, Node g) { return apply(disjunction_, f, g, kDisjunctionStep); }

Node Timeline::difference(Node f, Node g) {
  return apply(difference_, f, g, [](Node x, Node y) -> std::optional<Node> {
    if (x == y) return kFalse;
    if (x == kFalse) return y;
    if (y == kFalse) return x;
    return std::nullopt;
  });
}

Node Timeline::choose(Node condition, Node then, Node otherwise) {
  if (then == otherwise) return then;
  const Node kept = apply(keep_, condition, then, [](Node f, Node x) -> std::optional<Node> {
    if (is_leaf(f)) return f == kFalse ? kDontCare : x;
    return std::nullopt;
  });
  return apply(fill_, kept, otherwise, [](Node x, Node y) -> std::optional<Node> {
    if (is_leaf(x)) return x == kDontCare ? y : x;
    return std::nullopt;
  });
}

void Timeline::refuse(const std::string& cause) const { throw Error(Status::limit, cause, rule_); }

}  // namespace shieldsynth::language
