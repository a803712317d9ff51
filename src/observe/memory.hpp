// The registers that observers are made of, each at most once.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth::observing {

class Memory {
 public:
  /// Adds to both, which must outlive it. It shares no register with another on the same builder.
  Memory(ir::Builder& builder, std::vector<Counter>& counters)
      : builder_(builder), counters_(counters) {}

  [[nodiscard]] ir::Builder& builder() { return builder_; }
  [[nodiscard]] const std::vector<Counter>& counters() const { return counters_; }
  /// A new one, under the same name and comment.
  [[nodiscard]] Memory apart() const;
  /// The registers that it has added, with their initial values.
  [[nodiscard]] const std::vector<Lapse>& added() const { return added_; }

  /// New registers are named after `name`, and stand under the comment `about`.
  void begin(std::string name, std::string about);
  /// Its name is that of `begin`, and then `role`.
  ir::Id add(const std::string& role, std::string holds, unsigned width, const Bits& initial = {});
  ir::Id add_counter(std::string holds, std::uint64_t top, std::uint64_t initial = 0);

  /// The register that takes `word` at each step. `make` adds it if there is none.
  template <class Make>
  ir::Id copy_of(ir::Id word, const Bits& initial, Make&& make) {
    const auto [entry, added] = copies_.try_emplace({word, initial});
    if (added) {
      entry->second = make();
      builder_.set_next(entry->second, word);
    }
    return entry->second;
  }
  /// A bit as it was `steps` ago, and 0 before that.
  ir::Id delayed(ir::Id bit, std::uint64_t steps);
  /// Whether `bit` was 1 at some step from `steps` ago to now. Before the first it was `before`.
  ir::Id lately(ir::Id bit, std::uint64_t steps, bool before);
  ir::Id first_step();

  ir::Id is_running(ir::Id counter) { return builder_.invert(builder_.is_value(counter, 0)); }
  /// One less, but never below 0.
  ir::Id counted_down(ir::Id counter);
  ir::Id count(ir::Id counter, std::uint64_t value) {
    return builder_.constant(value, builder_.width(counter));
  }

 private:
  ir::Id add_register(ir::Register held, unsigned width);

  ir::Builder& builder_;
  std::string name_;
  std::string about_;
  std::vector<Counter>& counters_;
  std::vector<Lapse> added_;
  std::map<std::pair<ir::Id, Bits>, ir::Id> copies_;
  std::map<std::tuple<ir::Id, std::uint64_t, bool>, ir::Id> windows_;
  std::map<std::pair<ir::Id, std::uint64_t>, ir::Id> shifts_;
};

}  // namespace shieldsynth::observing
