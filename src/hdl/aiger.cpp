#include "shieldsynth/hdl/aiger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/hash.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

class AigerReader {
 public:
  AigerReader(const std::string& name, std::string_view bytes, const Context& context)
      : name_(name), rest_(bytes), context_(context), binary_(bytes.starts_with("aig")) {}

  Aiger read() {
    read_header();
    read_inputs_and_latches();
    read_entries(circuit_.outputs, outputs_, "an output");
    read_entries(circuit_.bad_states, bad_states_, "a bad state");
    read_entries(circuit_.constraints, constraints_, "a constraint");
    read_gates();
    read_names();
    for (const Definition& gate : gates_) image({gate.literal, gate.line});
    for (const char kind : {'l', 'o', 'b', 'c'}) {
      for (Aiger::Entry& entry : *entries_of(kind))
        entry.literal = image({entry.literal, entry.line});
    }
    return std::move(circuit_);
  }

 private:
  using Numbers = std::array<std::uint32_t, 9>;
  struct Use {
    std::uint32_t literal;
    std::size_t line;
  };
  struct Definition {
    std::uint32_t literal;
    std::array<std::uint32_t, 2> operands;
    std::size_t line;
    bool begun = false;
  };
  /// What a variable of the file stands for: a literal of ours, or a gate that has none yet.
  struct Meaning {
    std::optional<std::uint32_t> literal;
    std::uint32_t gate = 0;
  };

  [[noreturn]] void fail(const std::string& message, std::size_t line) const {
    throw Error(Status::error, message, {name_, binary_ ? 0 : line});
  }
  [[noreturn]] void fail(const std::string& message) const { fail(message, line_number_); }

  std::string_view line(std::string_view what) {
    if (++line_number_ % 65536 == 0) context_.check(line_number_);
    if (rest_.empty()) fail(fmt::format("the file ends where {} should be", what));
    const std::string_view text = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
    return trimmed(text);
  }

  /// A line of numbers; those left out are 0.
  Numbers numbers(std::string_view what, std::size_t least, std::size_t most) {
    const std::string_view whole = line(what);
    Numbers values{};
    std::size_t count = 0;
    std::string_view text = whole;
    for (; !text.empty() && count < most; ++count) {
      const auto [end, error] = std::from_chars(text.begin(), text.end(), values[count]);
      if (error != std::errc()) break;
      text = trimmed(text.substr(end - text.begin()));
    }
    if (!text.empty() || count < least) {
      fail(fmt::format("expected {}, not {}", what, in_quotes(whole)));
    }
    return values;
  }

  void read_header() {
    if (!is_aiger(rest_)) fail("expected a header that starts with 'aag' or 'aig'", 1);
    rest_.remove_prefix(3);
    const Numbers header = numbers("the five counts of an AIGER header", 5, 9);
    variables_ = header[0];
    inputs_ = header[1];
    latches_ = header[2];
    outputs_ = header[3];
    ands_ = header[4];
    bad_states_ = header[5];
    constraints_ = header[6];
    if (header[7] != 0 || header[8] != 0) {
      fail(
          "the file has justice or fairness properties, which are about what happens eventually; "
          "only safety is read");
    }
    if (inputs_ > kMaxAigerInputs) {
      throw Error(Status::limit,
                  fmt::format("the circuit has more inputs than the limit of {}", kMaxAigerInputs),
                  {name_, 1});
    }
    if (latches_ + outputs_ + bad_states_ + constraints_ + ands_ > rest_.size()) {
      fail("the file is too short for the counts in its header");
    }
    meanings_[0].literal = 0;
  }

  static std::uint32_t own_literal(std::size_t variable) {
    return static_cast<std::uint32_t>(2 * variable);
  }
  [[nodiscard]] Aiger::Entry entry_here(std::uint32_t literal) const {
    return {literal, binary_ ? 0 : line_number_};
  }

  void read_entries(std::vector<Aiger::Entry>& entries, std::size_t count, std::string_view what) {
    while (entries.size() < count) entries.push_back(entry_here(numbers(what, 1, 1)[0]));
  }

  std::vector<Aiger::Entry>* entries_of(char kind) {
    switch (kind) {
      case 'i':
        return &circuit_.inputs;
      case 'l':
        return &circuit_.latches;
      case 'o':
        return &circuit_.outputs;
      case 'b':
        return &circuit_.bad_states;
      case 'c':
        return &circuit_.constraints;
      default:
        return nullptr;
    }
  }

  void define(std::uint32_t literal, Meaning meaning) {
    if (literal % 2 != 0 || literal == 0 || literal / 2 > variables_) {
      fail(fmt::format("{} is no literal of a variable from 1 to {}", literal, variables_));
    }
    if (!meanings_.emplace(literal / 2, meaning).second) {
      fail(fmt::format("the literal {} is defined twice", literal));
    }
  }

  void read_inputs_and_latches() {
    for (std::size_t net = 1; net <= inputs_; ++net) {
      define(binary_ ? own_literal(net) : numbers("an input", 1, 1)[0], {own_literal(net)});
      circuit_.inputs.push_back(entry_here(own_literal(net)));
    }
    for (std::size_t n = 0; n < latches_; ++n) {
      const std::uint32_t own = own_literal(1 + inputs_ + n);
      Numbers latch = binary_ ? numbers("a latch", 1, 2) : numbers("a latch", 2, 3);
      if (binary_) latch = {own, latch[0], latch[1]};
      const std::uint32_t initial = latch[2];
      if (initial > 1 && initial != latch[0]) fail("a latch starts at 0, 1 or its own literal");
      circuit_.initial.push_back(initial > 1 ? std::nullopt : std::optional(initial == 1));
      define(latch[0], {own});
      circuit_.latches.push_back(entry_here(latch[1]));
    }
  }

  std::uint32_t operand_below(std::uint32_t literal) {
    std::uint64_t difference = 0;
    for (unsigned shift = 0; shift < 35; shift += 7) {
      if (rest_.empty()) fail("the file ends inside its gates");
      const auto byte = static_cast<unsigned char>(rest_[0]);
      rest_.remove_prefix(1);
      difference |= std::uint64_t{byte & 0x7FU} << shift;
      if (difference > literal) break;
      if (byte < 0x80U) return literal - static_cast<std::uint32_t>(difference);
    }
    fail("a gate's operand is out of range");
  }

  void read_gates() {
    for (std::uint32_t n = 0; n < ands_; ++n) {
      if (n % 65536 == 0) context_.check(n);
      Numbers gate{own_literal(1 + inputs_ + latches_ + n)};
      if (binary_) {
        gate[1] = operand_below(gate[0]);
        gate[2] = operand_below(gate[1]);
      } else {
        gate = numbers("a gate", 3, 3);
      }
      define(gate[0], {.gate = n});
      gates_.push_back({gate[0], {gate[1], gate[2]}, line_number_});
    }
  }

  void read_names() {
    while (!rest_.empty()) {
      const std::string_view text = line("a name");
      if (text == "c") return;
      if (text.empty()) continue;
      std::vector<Aiger::Entry>* entries = entries_of(text[0]);
      std::size_t index = 0;
      const auto [end, error] = std::from_chars(text.begin() + 1, text.end(), index);
      if (error != std::errc() || entries == nullptr || index >= entries->size()) {
        fail("expected the name of an input, a latch, an output or a property, not " +
             in_quotes(text));
      }
      (*entries)[index].name = trimmed(text.substr(end - text.begin()));
    }
  }

  Meaning& meaning_of(Use use) {
    const auto found = meanings_.find(use.literal / 2);
    if (found == meanings_.end()) {
      fail(fmt::format("the literal {} is not defined", use.literal), use.line);
    }
    return found.value();
  }

  /// Our literal for one of the file's. Makes the gates behind it, each after its operands.
  std::uint32_t image(Use use) {
    const auto known = [&](Use at) -> std::optional<std::uint32_t> {
      const std::optional<std::uint32_t> plain = meaning_of(at).literal;
      return plain && at.literal % 2 != 0 ? *plain ^ 1U : plain;
    };
    auto& made = circuit_.gates;
    std::vector<std::uint32_t> pending;
    const auto begin = [&](Use at) {
      Definition& gate = gates_[pending.emplace_back(meaning_of(at).gate)];
      if (std::exchange(gate.begun, true)) fail("this gate depends on itself", gate.line);
    };
    if (!known(use)) begin(use);
    while (!pending.empty()) {
      const Definition& gate = gates_[pending.back()];
      const std::optional<std::uint32_t> a = known({gate.operands[0], gate.line});
      const std::optional<std::uint32_t> b = known({gate.operands[1], gate.line});
      if (!a || !b) {
        begin({gate.operands[a ? 1 : 0], gate.line});
        continue;
      }
      if (made.size() % 65536 == 0) context_.check(made.size());
      meaning_of({gate.literal, gate.line}).literal =
          own_literal(1 + inputs_ + latches_ + made.size());
      made.emplace_back(*a, *b);
      pending.pop_back();
    }
    return known(use).value();
  }

  const std::string& name_;
  std::string_view rest_;
  const Context& context_;
  bool binary_;
  std::size_t line_number_ = 0;
  std::size_t variables_ = 0;
  std::size_t inputs_ = 0;
  std::size_t latches_ = 0;
  std::size_t outputs_ = 0;
  std::size_t bad_states_ = 0;
  std::size_t constraints_ = 0;
  std::size_t ands_ = 0;
  HashMap<std::uint32_t, Meaning> meanings_;
  std::vector<Definition> gates_;
  Aiger circuit_;
};

}  // namespace

bool is_aiger(std::string_view bytes) {
  return (bytes.starts_with("aag") || bytes.starts_with("aig")) && bytes.size() > 3 &&
         (bytes[3] == ' ' || bytes[3] == '\t');
}

bool is_binary_aiger(std::string_view bytes) { return is_aiger(bytes) && bytes[1] == 'i'; }

Aiger parse_aiger(const std::string& name, std::string_view bytes, const Context& context) {
  return AigerReader(name, bytes, context).read();
}

}  // namespace shieldsynth::hdl
