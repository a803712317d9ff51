#include "shieldsynth/check/aiger_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

class AigerReader {
 public:
  AigerReader(const std::string& name, std::string_view bytes, const Context& context)
      : name_(name), rest_(bytes), context_(context), binary_(bytes.starts_with("aig")) {}

  AigerCircuit read() {
    read_header();
    read_inputs_and_latches();
    std::vector<Use> outputs;
    for (std::size_t n = 0; n < outputs_; ++n) {
      outputs.push_back({numbers("an output", 1, 1)[0], line_number_});
    }
    read_gates();
    read_names();
    for (const Definition& gate : gates_) image({gate.literal, gate.line});
    for (const Use& next : nexts_) circuit_.netlist.latches.push_back({image(next)});
    for (const Use& output : outputs) circuit_.outputs.push_back(image(output));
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
    std::optional<Literal> literal;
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
    if (std::any_of(header.begin() + 5, header.end(), [](std::uint32_t n) { return n != 0; })) {
      fail("the file has properties or constraints, which a shield does not");
    }
    if (inputs_ > kMaxAigerInputs) {
      throw Error(Status::limit,
                  fmt::format("the circuit has more inputs than the limit of {}", kMaxAigerInputs),
                  {name_, 1});
    }
    if (latches_ + outputs_ + ands_ > rest_.size()) {
      fail("the file is too short for the counts in its header");
    }
    circuit_.netlist.widths.assign(inputs_, 1);
    circuit_.input_names.resize(inputs_);
    meanings_[0].literal = kLow;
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
      define(binary_ ? std::uint32_t{literal_of(net)} : numbers("an input", 1, 1)[0],
             {literal_of(net)});
    }
    for (std::size_t n = 0; n < latches_; ++n) {
      const Literal own = literal_of(1 + inputs_ + n);
      Numbers latch = binary_ ? numbers("a latch", 1, 2) : numbers("a latch", 2, 3);
      if (binary_) latch = {own, latch[0], latch[1]};
      const std::uint32_t initial = latch[2];
      if (initial > 1 && initial != latch[0]) fail("a latch starts at 0, 1 or its own literal");
      if (initial > 1) circuit_.uninitialized_latches.push_back(n);
      define(latch[0], {initial == 1 ? inverted(own) : own});
      nexts_.push_back({initial == 1 ? latch[1] ^ 1U : latch[1], line_number_});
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
      Numbers gate{literal_of(1 + inputs_ + latches_ + n)};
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
    circuit_.latch_names.resize(latches_);
    circuit_.output_names.resize(outputs_);
    while (!rest_.empty()) {
      const std::string_view text = line("a name");
      if (text == "c") return;
      if (text.empty()) continue;
      const std::size_t count = text[0] == 'i'   ? inputs_
                                : text[0] == 'o' ? outputs_
                                : text[0] == 'l' ? latches_
                                                 : 0;
      std::size_t index = 0;
      const auto [end, error] = std::from_chars(text.begin() + 1, text.end(), index);
      if (error != std::errc() || index >= count) {
        fail("expected the name of an input, a latch or an output, not " + in_quotes(text));
      }
      (text[0] == 'i'   ? circuit_.input_names
       : text[0] == 'l' ? circuit_.latch_names
                        : circuit_.output_names)[index] = trimmed(text.substr(end - text.begin()));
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
  Literal image(Use use) {
    const auto known = [&](Use at) -> std::optional<Literal> {
      const std::optional<Literal> plain = meaning_of(at).literal;
      return plain && at.literal % 2 != 0 ? inverted(*plain) : plain;
    };
    std::vector<Gate>& made = circuit_.netlist.gates;
    std::vector<std::uint32_t> pending;
    const auto begin = [&](Use at) {
      Definition& gate = gates_[pending.emplace_back(meaning_of(at).gate)];
      if (std::exchange(gate.begun, true)) fail("this gate depends on itself", gate.line);
    };
    if (!known(use)) begin(use);
    while (!pending.empty()) {
      const Definition& gate = gates_[pending.back()];
      const std::optional<Literal> a = known({gate.operands[0], gate.line});
      const std::optional<Literal> b = known({gate.operands[1], gate.line});
      if (!a || !b) {
        begin({gate.operands[a ? 1 : 0], gate.line});
        continue;
      }
      if (made.size() % 65536 == 0) context_.check(made.size());
      meaning_of({gate.literal, gate.line}).literal =
          literal_of(1 + inputs_ + latches_ + made.size());
      // The earlier net is more often an input or a latch, which the checker does well to ask
      // first.
      made.push_back({std::min(*a, *b), std::max(*a, *b), kLow});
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
  std::size_t ands_ = 0;
  HashMap<std::uint32_t, Meaning> meanings_;
  std::vector<Use> nexts_;
  std::vector<Definition> gates_;
  AigerCircuit circuit_;
};

}  // namespace

bool is_aiger(std::string_view bytes) {
  return (bytes.starts_with("aag") || bytes.starts_with("aig")) && bytes.size() > 3 &&
         (bytes[3] == ' ' || bytes[3] == '\t');
}

AigerCircuit read_aiger(const std::string& name, std::string_view bytes, const Context& context) {
  return AigerReader(name, bytes, context).read();
}

}  // namespace shieldsynth
