// A Boolean function has one multilinear polynomial, whatever the order of its variables. So the
// value of that polynomial at a point that the signals' names fix is a fingerprint of an edge's
// letters. Taking each state's edges in order of fingerprint then numbers the states in one way.
//
// The constants here are part of the baseline format, and so are not shared with the hash maps.

#include "shieldsynth/batch/language_hash.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/signals/reals.hpp"
#include "shieldsynth/synth/whole.hpp"

namespace shieldsynth {
namespace {

constexpr std::uint64_t kPrime = (1ULL << 61U) - 1;

std::uint64_t times_modulo(std::uint64_t a, std::uint64_t b) {
  __extension__ using Wide = unsigned __int128;
  return static_cast<std::uint64_t>(Wide{a} * b % kPrime);
}

/// Hashes a sequence, with the output function of SplitMix64.
class StableHash {
 public:
  void add(std::uint64_t word) {
    std::uint64_t x = (value_ ^ word) + 0x9E3779B97F4A7C15ULL;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBULL;
    value_ = x ^ (x >> 31U);
  }
  void add(std::string_view text) {
    add(text.size());
    for (const char c : text) add(static_cast<unsigned char>(c));
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0;
};

StableHash signal_hash(const Signal& signal) {
  StableHash hash;
  hash.add(signal.name);
  hash.add(signal.is_output() ? "output" : "input");
  hash.add(static_cast<std::uint64_t>(signal.type.low));
  hash.add(static_cast<std::uint64_t>(signal.type.high));
  for (const std::string& name : signal.type.names) hash.add(name);
  if (signal.type.real) hash.add(spelled_out(*signal.type.real));
  return hash;
}

struct ShapePrint {
  std::uint64_t illegal = 0;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> edges;  ///< Fingerprint and edge, sorted.
};

/// Sends the weight 1 down from the root. A leaf ends with the fingerprint of its letters.
ShapePrint shape_print(const Alphabet& alphabet, const std::vector<StableHash>& signals,
                       Node shape) {
  Diagrams& diagrams = alphabet.diagrams();
  std::vector<Node> nodes;
  diagrams.walk({&shape, 1}, [&](Node node) {
    if (!is_leaf(node)) nodes.push_back(node);
  });
  std::ranges::reverse(nodes);
  HashMap<std::uint32_t, std::uint64_t> weights = {{shape, 1}};
  const auto send = [&](Node to, std::uint64_t weight) {
    std::uint64_t& sum = weights[to];
    sum = (sum + weight) % kPrime;
  };
  for (const Node node : nodes) {
    const SignalBit bit = alphabet.bit_of(diagrams.variable(node));
    StableHash point = signals[bit.signal];
    point.add(bit.bit);
    const std::uint64_t weight = weights[node];
    const std::uint64_t high = times_modulo(weight, point.value() % kPrime);
    send(diagrams.high(node), high);
    send(diagrams.low(node), kPrime + weight - high);
  }
  ShapePrint print{weights[kIllegal], {}};
  for (const auto& [key, weight] : weights) {
    const Node node{key};
    if (is_leaf(node) && is_edge(node)) print.edges.emplace_back(weight, edge_of(node));
  }
  std::ranges::sort(print.edges);
  return print;
}

}  // namespace

std::string language_hash(const Alphabet& alphabet, const Automaton& minimal) {
  std::vector<StableHash> signals;
  for (const Signal& signal : alphabet.signals()) signals.push_back(signal_hash(signal));
  std::uint64_t all_signals = 0;
  for (const StableHash& signal : signals) all_signals += signal.value();
  StableHash hash;
  hash.add(all_signals);

  std::map<Node, ShapePrint> prints;
  std::vector<StateId> order(minimal.empty() ? 0 : 1, kInitialState);
  std::vector<std::size_t> number(minimal.size());  // From 1, so that 0 is a state not yet met.
  if (!minimal.empty()) number[kInitialState] = 1;
  for (std::size_t next = 0; next < order.size(); ++next) {
    alphabet.context().check(next);
    const StateId state = order[next];
    const auto [entry, fresh] = prints.try_emplace(minimal.shape(state));
    if (fresh) entry->second = shape_print(alphabet, signals, entry->first);
    const ShapePrint& print = entry->second;
    hash.add(print.illegal);
    hash.add(print.edges.size());
    for (const auto& [letters, edge] : print.edges) {
      const StateId target = minimal.targets(state)[edge];
      if (number[target] == 0) {
        order.push_back(target);
        number[target] = order.size();
      }
      hash.add(letters);
      hash.add(number[target]);
    }
  }
  return fmt::format("{:016x}", hash.value());
}

std::string language_hash(const Shield& shield, const Context& context) {
  // No automaton of what is allowed shows a goal, or its patience.
  const bool has_goals = !shield.specification.goals.empty();
  if (const auto whole = has_goals ? std::nullopt : whole_automaton(shield, context))
    return language_hash(*whole->alphabet, whole->minimal);
  StableHash hash;
  hash.add(parsed_form_of(shield.specification));
  return fmt::format("rules:{:016x}", hash.value());
}

}  // namespace shieldsynth
