#include "circuit_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/hdl/aiger.hpp"
#include "shieldsynth/hdl/checker.hpp"
#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMaxCircuitWordBits = 4096;
constexpr unsigned kWordDepth = 8;  ///< Of the gates before a register: four multiplexers.
constexpr std::size_t kMaxCircuitRules = 10'000;

/// `NAME[i]` as its two parts; any other name has no index.
std::pair<std::string, std::optional<std::size_t>> name_and_bit(const std::string& name) {
  const std::size_t open = name.rfind('[');
  if (open == std::string::npos || open == 0 || !name.ends_with(']')) return {name, std::nullopt};
  std::size_t bit = 0;
  const char* last = &name.back();
  const auto [end, error] = std::from_chars(&name[open + 1], last, bit);
  if (error != std::errc() || end != last) return {name, std::nullopt};
  return {name.substr(0, open), bit};
}

enum class Latches : std::uint8_t { as_bits, as_words };

/// Makes the one module that the rules of a file share.
class CircuitDrafter {
 public:
  /// With `Latches::as_words`, those called `NAME[i]` become one register, and must have initial
  /// values.
  CircuitDrafter(const std::string& file, const hdl::Aiger& circuit, Latches latches,
                 const Context& context)
      : file_(file), circuit_(circuit), values_{builder_.truth(false)} {
    add_inputs();
    add_registers(latches);
    for (const auto& [a, b] : circuit.gates) {
      if (values_.size() % 4096 == 0) context.check(values_.size());
      const ir::Id first = value(a);
      values_.push_back(builder_.both(first, value(b)));
    }
    for (std::size_t n = 0; n < latches_of_.size(); ++n) {
      context.check();
      std::vector<std::uint32_t> nexts;
      for (const std::size_t latch : latches_of_[n])
        nexts.push_back(circuit.latches[latch].literal);
      const ir::Id next = word_of(nexts, kWordDepth);
      builder_.set_next(builder_.module().registers[n].present, next);
    }
  }

  /// `entry` is a bad state, or for an assumption a constraint.
  void add_rule(const hdl::Aiger::Entry& entry, Rule rule, bool is_assumption) {
    if (breaches_.size() == kMaxCircuitRules) {
      throw Error(Status::limit,
                  fmt::format("the file has more rules than the limit of {}", kMaxCircuitRules),
                  rule.where);
    }
    breaches_.push_back(value(entry.literal ^ (is_assumption ? 1U : 0U)));
    draft_.rules.push_back({std::move(rule), is_assumption});
  }

  Draft finish() && {
    const auto module = std::make_shared<const ir::Module>(std::move(builder_).finish());
    for (const ir::Id id : cone_of(*module, breaches_, ir::Reach::through_registers)) {
      const ir::Word& word = (*module)[id];
      if (word.op != ir::Op::state || circuit_.initial[latches_of_[word.index][0]]) continue;
      fail(circuit_.latches[latches_of_[word.index][0]],
           fmt::format("the latch {} has no initial value, so the rules have no first state",
                       in_quotes(module->registers[word.index].name)));
    }
    for (std::size_t n = 0; n < breaches_.size(); ++n) {
      draft_.rules[n].rule.body =
          std::make_shared<const RuleBody>(CircuitRule{module, breaches_[n]});
    }
    return std::move(draft_);
  }

 private:
  struct Group {
    std::size_t signal = 0;
    std::map<std::optional<std::size_t>, std::size_t> inputs;  ///< By the bit that each is.
  };

  [[noreturn]] void fail(const hdl::Aiger::Entry& entry, const std::string& message,
                         Status status = Status::error) const {
    throw Error(status, message, {file_, entry.line});
  }

  ir::Id value(std::uint32_t literal) {
    return literal % 2 == 0 ? values_[literal / 2] : builder_.invert(values_[literal / 2]);
  }

  /// Where all the bits are made alike, as behind an enable, they are made as one word. That shows
  /// the symbolic engine which words to interleave.
  ir::Id word_of(std::vector<std::uint32_t> bits, unsigned depth) {
    const std::size_t first_gate = 1 + circuit_.inputs.size() + circuit_.latches.size();
    const auto all = [&](auto holds) { return std::ranges::all_of(bits, holds); };
    if (all([&](std::uint32_t bit) { return bit == bits[0]; })) {
      return builder_.resize(value(bits[0]), static_cast<unsigned>(bits.size()), true);
    }
    if (all([](std::uint32_t bit) { return bit % 2 == 1; })) {
      for (std::uint32_t& bit : bits) bit ^= 1U;
      return builder_.invert(word_of(std::move(bits), depth));
    }
    if (depth > 0 &&
        all([&](std::uint32_t bit) { return bit % 2 == 0 && bit / 2 >= first_gate; })) {
      std::vector<std::uint32_t> left;
      std::vector<std::uint32_t> right;
      for (const std::uint32_t bit : bits) {
        auto [a, b] = circuit_.gates[bit / 2 - first_gate];
        if (!left.empty() && (b == left[0] || a == right[0])) std::swap(a, b);
        left.push_back(a);
        right.push_back(b);
      }
      const ir::Id first = word_of(std::move(left), depth - 1);
      return builder_.both(first, word_of(std::move(right), depth - 1));
    }
    std::vector<ir::Id> pieces;
    pieces.reserve(bits.size());
    for (const std::uint32_t bit : bits) pieces.push_back(value(bit));
    return builder_.concat(pieces);
  }

  void add_registers(Latches latches) {
    std::map<std::string, std::size_t> words;
    std::vector<std::string> names;
    for (std::size_t n = 0; n < circuit_.latches.size(); ++n) {
      const std::string& symbol = circuit_.latches[n].name;
      const auto [name, bit] = name_and_bit(symbol);
      const bool joins = bit && latches == Latches::as_words;
      const std::size_t index =
          joins ? words.emplace(name, names.size()).first->second : names.size();
      if (index == names.size()) {
        names.push_back(symbol.find("$past$") != std::string::npos ? "past"
                        : symbol.empty()                           ? fmt::format("l{}", n)
                                         : printable(joins ? name : symbol));
        latches_of_.emplace_back();
      }
      latches_of_[index].push_back(n);
    }
    const std::size_t first_latch = values_.size();
    values_.resize(first_latch + circuit_.latches.size());
    for (std::size_t n = 0; n < names.size(); ++n) {
      const auto width = static_cast<unsigned>(latches_of_[n].size());
      ir::Register held{names[n],
                        "the circuit in " + std::filesystem::path(file_).filename().string()};
      for (unsigned bit = 0; bit < width; ++bit) {
        if (circuit_.initial[latches_of_[n][bit]] == true) held.initial.set_bit(bit);
      }
      const ir::Id present = builder_.add_register(std::move(held), width);
      for (unsigned bit = 0; bit < width; ++bit) {
        values_[first_latch + latches_of_[n][bit]] = builder_.bit(present, bit);
      }
    }
  }

  void add_inputs() {
    std::map<std::string, Group> groups;
    for (std::size_t n = 0; n < circuit_.inputs.size(); ++n) {
      const hdl::Aiger::Entry& input = circuit_.inputs[n];
      if (!is_utf8(input.name) || printable(input.name) != input.name) {
        fail(input, fmt::format("the name of the input {} is not text", n));
      }
      const auto [name, bit] =
          name_and_bit(input.name.empty() ? fmt::format("i{}", n) : input.name);
      if (bit >= kMaxCircuitWordBits) {
        fail(input,
             fmt::format("{} is past the limit of {} bits for a signal", in_quotes(input.name),
                         kMaxCircuitWordBits),
             Status::limit);
      }
      Group& group = groups.try_emplace(name, Group{draft_.signals.size()}).first->second;
      if (group.inputs.empty())
        draft_.signals.push_back({.name = name, .where = {file_, input.line}});
      if (!group.inputs.emplace(bit, n).second ||
          (group.inputs.size() > 1 && group.inputs.contains(std::nullopt))) {
        fail(input, "two inputs are called " + in_quotes(bit ? input.name : name));
      }
    }
    values_.resize(1 + circuit_.inputs.size());
    for (Signal& signal : draft_.signals) {
      const Group& group = groups.at(signal.name);
      const auto width = static_cast<unsigned>(group.inputs.rbegin()->first.value_or(0) + 1);
      if (width > 1) signal.type = SignalType::bits(width);
      if (signal.name.starts_with("controllable_")) {
        signal.direction = Direction::output;
      } else {
        draft_.undirected.push_back(group.signal);
      }
      const ir::Id word = builder_.input(signal.name, width);
      for (const auto& [bit, input] : group.inputs) {
        values_[1 + input] = builder_.bit(word, static_cast<unsigned>(bit.value_or(0)));
      }
    }
  }

  const std::string& file_;
  const hdl::Aiger& circuit_;
  ir::Builder builder_;
  std::vector<ir::Id> values_;                        ///< By variable.
  std::vector<std::vector<std::size_t>> latches_of_;  ///< By register, the lowest bit first.
  std::vector<ir::Id> breaches_;
  Draft draft_;
};

/// `stem` for the only one, and else `stem_1`, `stem_2` and so on.
std::string numbered_name(const std::string& stem, std::size_t index, std::size_t count) {
  return count == 1 ? stem : fmt::format("{}_{}", stem, index + 1);
}

}  // namespace

Draft read_aiger_game(const Source& source, const Context& context) {
  const hdl::Aiger game = hdl::parse_aiger(source.name, source.text, context);
  const bool by_output = game.bad_states.empty();
  if (by_output && game.outputs.size() != 1) {
    throw Error(Status::error,
                fmt::format("a safety game has bad states, or else one output that means failure; "
                            "this circuit has {}",
                            counted(game.outputs.size(), "output")),
                {source.name, hdl::is_binary_aiger(source.text) ? 0U : 1U});
  }
  const std::filesystem::path path = source.name;
  CircuitDrafter drafter(source.name, game, Latches::as_bits, context);
  const auto add = [&](const std::vector<hdl::Aiger::Entry>& entries, std::string_view what,
                       bool is_assumption) {
    const std::string stem = path.stem().string() + (is_assumption ? "_constraint" : "");
    for (std::size_t n = 0; n < entries.size(); ++n) {
      const std::string& symbol = entries[n].name;
      const bool is_named = &entries != &game.outputs && !symbol.empty() && is_utf8(symbol);
      drafter.add_rule(
          entries[n],
          {.name = is_named ? printable(symbol) : numbered_name(stem, n, entries.size()),
           .text = fmt::format("{} {} of {}", what, n, path.filename().string()),
           .where = {source.name, entries[n].line}},
          is_assumption);
    }
  };
  add(by_output ? game.outputs : game.bad_states, by_output ? "output" : "bad state", false);
  add(game.constraints, "constraint", true);
  return std::move(drafter).finish();
}

Draft read_checker(const Source& source, const LoadOptions& options, const Context& context,
                   Diagnostics& warnings) {
  hdl::Checker checker =
      hdl::read_checker(source, options.clock, options.defines, context, warnings);
  context.begin_stage("read");
  CircuitDrafter drafter(source.name, checker.circuit, Latches::as_words, context);
  const auto add = [&](const std::vector<hdl::Aiger::Entry>& entries,
                       const std::vector<Location>& places, bool is_assumption) {
    const std::string stem = checker.module + (is_assumption ? "_assume" : "");
    for (std::size_t n = 0; n < entries.size(); ++n) {
      const std::string& label = entries[n].name;
      drafter.add_rule(
          entries[n],
          {.name = label.empty() ? numbered_name(stem, n, entries.size()) : label,
           .text = fmt::format(
               "{} in {}, line {}", is_assumption ? "the assumption" : "the assertion",
               std::filesystem::path(places[n].file).filename().string(), places[n].line),
           .where = places[n]},
          is_assumption);
    }
  };
  add(checker.circuit.bad_states, checker.assertions, false);
  add(checker.circuit.constraints, checker.assumptions, true);
  Draft draft = std::move(drafter).finish();
  draft.files = std::move(checker.included);
  draft.parameters = std::move(checker.parameters);
  return draft;
}

}  // namespace shieldsynth
