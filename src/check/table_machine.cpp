#include <array>

#include "machine.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth::check {
namespace {

/// A lane is one pair of a state and a letter. In a letter's number, the first input is highest.
class TableMachine : public Machine {
 public:
  TableMachine(const Cone& cone, Diagrams& diagrams)
      : cone_(cone), diagrams_(diagrams), letters_(std::size_t{1} << cone.inputs.size()) {
    diagrams.context().reserve(cone.nets() * sizeof(Lanes));
    nets_.resize(cone.nets());
    states_.intern(std::vector<std::uint32_t>(latch_words(cone)));
  }

  Behaviour behaviour(std::uint32_t state) override {
    while (behaviours_.size() <= state) simulate_next_states();
    return std::move(behaviours_[state]);
  }

 private:
  static constexpr std::size_t kLanes = 512;
  struct alignas(kLanes / 8) Lanes : std::array<std::uint64_t, kLanes / 64> {};

  void simulate_next_states() {
    const std::size_t first = behaviours_.size();
    const std::size_t count = std::min(states_.size() - first, (kLanes + letters_ - 1) / letters_);
    const std::size_t lanes = count * letters_;
    std::vector<std::vector<Node>> outputs(cone_.outputs.size());
    std::vector<Node> next;
    for (std::size_t begin = 0; begin < lanes; begin += kLanes) {
      diagrams_.context().check();
      const std::size_t used = std::min(kLanes, lanes - begin);
      load(first * letters_ + begin, used);
      run_gates();
      for (std::size_t lane = 0; lane < used; ++lane) {
        for (std::size_t n = 0; n < outputs.size(); ++n) {
          outputs[n].push_back(leaf(value(cone_.outputs[n], lane)));
        }
        next.push_back(leaf(next_state(lane)));
      }
    }
    for (std::vector<Node>& table : outputs) fold(table);
    fold(next);
    for (std::size_t n = 0; n < count; ++n) {
      Behaviour& behaviour = behaviours_.emplace_back(Behaviour{.next = next[n]});
      for (const std::vector<Node>& roots : outputs) behaviour.outputs.push_back(roots[n]);
    }
  }

  /// `first_pair` is the first lane's state times the number of letters, plus its letter.
  void load(std::size_t first_pair, std::size_t used) {
    std::fill_n(nets_.begin(), cone_.first_gate(), Lanes{});
    const std::size_t inputs = cone_.inputs.size();
    for (std::size_t lane = 0; lane < used; ++lane) {
      const auto put = [&](std::size_t net, std::uint64_t bits) {
        nets_[net][lane / 64] |= (bits & 1U) << (lane % 64);
      };
      const std::size_t pair = first_pair + lane;
      for (std::size_t n = 0; n < inputs; ++n) put(inputs - n, pair >> n);
      const std::span<const std::uint32_t> words = states_[pair >> inputs];
      for (std::size_t n = 0; n < cone_.latches.size(); ++n) {
        put(1 + inputs + n, words[n / kLatchesPerWord] >> (n % kLatchesPerWord));
      }
    }
  }

  void run_gates() {
    const auto flip = [](Literal literal) { return -std::uint64_t{literal & 1U}; };
    std::size_t net = cone_.first_gate();
    for (const Gate& gate : cone_.gates) {
      Lanes result;
      for (std::size_t w = 0; w < result.size(); ++w) {
        const std::uint64_t select = nets_[net_of(gate.select)][w] ^ flip(gate.select);
        const std::uint64_t high = nets_[net_of(gate.high)][w] ^ flip(gate.high);
        const std::uint64_t low = nets_[net_of(gate.low)][w] ^ flip(gate.low);
        result[w] = low ^ (select & (high ^ low));
      }
      nets_[net++] = result;
    }
  }

  [[nodiscard]] std::uint32_t value(Literal literal, std::size_t lane) const {
    return ((nets_[net_of(literal)][lane / 64] >> (lane % 64)) ^ literal) & 1U;
  }

  std::uint32_t next_state(std::size_t lane) {
    words_.assign(latch_words(cone_), 0);
    for (std::size_t n = 0; n < cone_.latches.size(); ++n) {
      words_[n / kLatchesPerWord] |= value(cone_.latches[n], lane) << (n % kLatchesPerWord);
    }
    return states_.intern(words_);
  }

  /// Turns a leaf for each state and letter into a diagram for each state.
  void fold(std::vector<Node>& table) {
    for (std::size_t input = cone_.inputs.size(); input-- > 0;) {
      for (std::size_t n = 0; 2 * n < table.size(); ++n) {
        table[n] = diagrams_.branch(cone_.inputs[input], table[2 * n], table[2 * n + 1]);
      }
      table.resize(table.size() / 2);
    }
  }

  const Cone& cone_;
  Diagrams& diagrams_;
  std::size_t letters_;
  std::vector<Lanes> nets_;
  std::vector<std::uint32_t> words_;
  ListInterner<std::uint32_t> states_;
  std::vector<Behaviour> behaviours_;
};

}  // namespace

std::unique_ptr<Machine> table_machine(const Cone& cone, Diagrams& diagrams) {
  if (cone.inputs.size() > kMaxTableInputs) {
    diagrams.context().refuse("the circuit has too many inputs for truth tables");
  }
  return std::make_unique<TableMachine>(cone, diagrams);
}

}  // namespace shieldsynth::check
