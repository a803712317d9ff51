// The facts that invariants are made of, by templates.
#include <algorithm>
#include <utility>

#include "question.hpp"

namespace shieldsynth::check {
namespace {

/// The bits of a wider register are no facts.
constexpr std::size_t kNarrowRegister = 4;
/// Comparisons grow with the square of the numbers.
constexpr std::size_t kMostCompared = 16;

/// The registers of the circuit under test that no topic has, and each latch that is in none.
std::vector<Wires> own_registers(const Question& question) {
  Wires roots;
  for (const Topic& topic : question.topics)
    roots.insert(roots.end(), topic.facts.begin(), topic.facts.end());
  tsl::robin_set<std::uint32_t> covered{0};
  for (const std::uint32_t net : question.graph.cone(roots, ir::Reach::this_step))
    covered.insert(net);
  const auto is_covered = [&](Literal bit) { return covered.contains(net_of(bit)); };
  std::vector<Wires> own;
  for (const Wires& held : question.registers) {
    if (!std::ranges::all_of(held, is_covered)) own.push_back(held);
  }
  for (const Wires& held : own) {
    for (const Literal bit : held) covered.insert(net_of(bit));
  }
  for (const Literal latch : question.graph.latches()) {
    if (!is_covered(latch)) own.push_back({latch});
  }
  return own;
}

/// Counters that run side by side keep their difference: mostly 0 or 1, or that of their tops.
void add_comparisons(Graph& graph, const std::vector<Count>& counts, Wires& facts) {
  if (counts.size() > kMostCompared) return;
  for (const Count& a : counts) {
    for (const Count& b : counts) {
      if (&a == &b) continue;
      const auto add = [&](std::uint64_t offset) {
        facts.push_back(graph.less(graph.sum(b.bits, sat::constant_wires(offset)), a.bits));
      };
      add(0);
      add(1);
      if (a.top <= b.top) continue;
      for (const unsigned more : {0U, 1U, 2U}) add(a.top - b.top - 1 + more);
    }
  }
}

void tidy(Wires& facts) {
  tsl::robin_set<std::uint32_t> seen{0};
  std::erase_if(facts, [&](Literal fact) { return !seen.insert(net_of(fact)).second; });
}

}  // namespace

std::vector<Wires> facts_of(Question& question, Detail detail) {
  Graph& graph = question.graph;
  const std::vector<Wires> own = own_registers(question);
  Wires own_facts;
  for (const Wires& held : own) {
    if (held.size() <= kNarrowRegister) own_facts.insert(own_facts.end(), held.begin(), held.end());
    if (held.size() == 1) continue;
    for (const unsigned value : {0U, 1U})
      own_facts.push_back(graph.differ(held, sat::constant_wires(value)));
  }
  // With many parts, what the circuit has of its own is a group apart.
  constexpr std::size_t kMostRepeated = 400;
  const bool repeats = own_facts.size() * question.topics.size() <= kMostRepeated;

  std::vector<Wires> groups;
  for (const Topic& topic : question.topics) {
    Wires& facts = groups.emplace_back(topic.facts);
    if (repeats) facts.insert(facts.end(), own_facts.begin(), own_facts.end());
    // Counters that never run at once may share one register.
    for (const Wires& held : own) {
      if (!repeats || held.size() == 1) continue;
      for (const Count& count : topic.counts) facts.push_back(graph.differ(held, count.bits));
    }
    if (detail == Detail::comparisons) add_comparisons(graph, topic.counts, facts);
  }
  if (!repeats || groups.empty()) groups.push_back(std::move(own_facts));
  std::ranges::for_each(groups, tidy);
  return groups;
}

}  // namespace shieldsynth::check
