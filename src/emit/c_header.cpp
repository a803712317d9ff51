#include "shieldsynth/emit/c_header.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "c_names.hpp"
#include "program_text.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/guarantee.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kCTemplate =
#include "templates/shield.h.in.inc"
    ;

/// Whether the signal's field can hold a number that its bits in hardware cannot.
bool has_spare_bits(const SignalType& type) {
  return type.kind != TypeKind::boolean && type.width() != 8 * bytes_for(type.width());
}

std::string fields_or_filler(const std::string& fields) {
  return fields.empty() ? "  uint8_t unused; /* C has no empty struct. */\n" : fields;
}

class CWriter {
 public:
  CWriter(const ExplicitShield& shield, const PortOptions& options)
      : shield_(shield),
        module_(options.module),
        alphabet_(*shield.specification.alphabet),
        signals_(alphabet_.signals()),
        program_(program_of(shield, options.status)),
        for_step_(computed_for(program_.step_results())),
        for_allows_(computed_for({program_.allowed})) {
    for (const Program::State& held : program_.registers) {
      register_bytes_ = std::max(register_bytes_, bytes_for(held.width));
    }
    NamePool pool(is_reserved_in_c);
    pool.take("SHIELDSYNTH_" + module_ + "_H");
    define_constants(pool);
    names_ = software_names(signals_, program_, options, pool);
  }

  [[nodiscard]] std::string write() const {
    std::string tables;
    std::size_t table_bytes = 0;
    std::size_t reads = 0;
    for (std::size_t i = 0; i < program_.instructions.size(); ++i) {
      const Instruction& instruction = program_.instructions[i];
      const std::size_t value = program_.first_result() + i;
      if (instruction.kind != Instruction::Kind::lookup) continue;
      if (!for_step_[value] && !for_allows_[value]) continue;
      const Table& table = program_.tables[instruction.table];
      append_table(tables, instruction.table);
      table_bytes += table.entries.size() * table.entry_bytes;
      reads += for_step_[value] ? 1 : 0;
    }
    return fill_slots(kCTemplate, {{"m", module_},
                                   {"comment", comment()},
                                   {"state_bytes", counted(state_bytes(), "byte")},
                                   {"table_bytes", counted(table_bytes, "byte")},
                                   {"reads", std::to_string(reads)},
                                   {"constants", constants_},
                                   {"state_fields", state_fields()},
                                   {"in_fields", in_fields()},
                                   {"out_fields", out_fields()},
                                   {"tables", tables},
                                   {"init", init_body()},
                                   {"allows", allows_body()},
                                   {"step", step_body()}});
  }

 private:
  [[nodiscard]] std::size_t state_words() const {
    return std::max<std::size_t>(1, program_.registers.size());
  }
  [[nodiscard]] std::size_t state_bytes() const { return state_words() * register_bytes_; }
  [[nodiscard]] const SignalType& output_type(std::size_t output) const {
    return signals_[alphabet_.input_count() + output].type;
  }

  /// A constant result is written as such: linters object to a test whose answer is known.
  [[nodiscard]] std::vector<bool> computed_for(std::vector<ValueId> results) const {
    std::erase_if(results, [&](ValueId value) { return program_.constant(value).has_value(); });
    return program_.needed_for(results);
  }
  [[nodiscard]] std::string operand(ValueId value) const {
    const std::optional<std::uint32_t> number = program_.constant(value);
    return number ? fmt::format("{}u", *number) : value_name(value);
  }
  [[nodiscard]] std::string truth(ValueId value) const {
    const std::optional<std::uint32_t> number = program_.constant(value);
    return number ? fmt::format("{}", *number != 0) : value_name(value) + " != 0u";
  }

  void define_constants(NamePool& pool) {
    const std::string size = pool.take(in_capitals(module_ + "_state_bytes"));
    std::vector<std::string> wanted;
    for (const Signal& signal : signals_) {
      for (const std::string& value : signal.type.names) {
        wanted.push_back(in_capitals(fmt::format("{}_{}_{}", module_, signal.name, value)));
      }
    }
    const std::vector<std::string> given = pool.take_all(wanted);
    constants_ = fmt::format("#define {} {}\n", size, state_bytes());
    std::size_t next = 0;
    for (const Signal& signal : signals_) {
      if (!signal.type.names.empty()) constants_ += '\n';
      for (std::size_t code = 0; code < signal.type.names.size(); ++code, ++next) {
        constants_ += fmt::format("#define {} {}", given[next], code);
        if (given[next] != wanted[next]) {
          constants_ += fmt::format(" /* {} */", comment_text(signal.type.names[code]));
        }
        constants_ += '\n';
      }
    }
  }

  [[nodiscard]] std::string comment() const {
    std::vector<std::string> lines = header_lines(shield_);
    lines.insert(lines.end(), names_.renamings.begin(), names_.renamings.end());
    std::string text;
    for (const std::string& line : lines) text += line.empty() ? " *\n" : " * " + line + "\n";
    return text;
  }

  [[nodiscard]] std::string state_fields() const {
    return fmt::format("  uint{}_t words[{}];\n", 8 * register_bytes_, state_words());
  }
  [[nodiscard]] std::string in_fields() const {
    std::string text;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      text += fmt::format("  {} {};\n", c_type(signals_[i].type), names_.signals[i]);
    }
    return fields_or_filler(text);
  }
  [[nodiscard]] std::string out_fields() const {
    std::string text;
    for (std::size_t i = 0; i < names_.corrected.size(); ++i) {
      text += fmt::format("  {} {};\n", c_type(output_type(i)), names_.corrected[i]);
    }
    for (const Program::Flag& flag : program_.flags) text += fmt::format("  bool {};\n", flag.name);
    return fields_or_filler(text);
  }

  void append_table(std::string& text, std::size_t index) const {
    const Table& table = program_.tables[index];
    alphabet_.context().reserve(text.size() + table.entries.size() * 24);
    text += fmt::format("static const uint{}_t {}_table_{}[{}] = {{", 8 * table.entry_bytes,
                        module_, index, table.entries.size());
    std::size_t line_end = 0;
    for (std::size_t i = 0; i < table.entries.size(); ++i) {
      if (i % 65536 == 0) alphabet_.context().check(i);
      const fmt::format_int number(table.entries[i]);
      if (text.size() + number.size() >= line_end) line_end = (text += "\n  ").size() + 98;
      text.append(number.data(), number.size()) += ',';
    }
    text += "\n};\n\n";
  }

  /// A number too wide for the signal's bits saturates: cutting it short could make it look valid.
  [[nodiscard]] std::string code_of(std::size_t signal) const {
    const SignalType& type = signals_[signal].type;
    const std::string field = "in->" + names_.signals[signal];
    const std::uint32_t mask = (1U << type.width()) - 1;
    if (!type.is_signed()) {
      if (!has_spare_bits(type)) return "(uint32_t)" + field;
      return fmt::format("{0} > {1}u ? {1}u : (uint32_t){0}", field, mask);
    }
    std::string code = fmt::format("((uint32_t){} & {:#x}u)", field, mask);
    if (!has_spare_bits(type)) return code;
    return fmt::format("{0} > {1} ? {1}u : {0} < -{2} ? {2}u : {3}", field, mask / 2, mask / 2 + 1,
                       code);
  }

  /// The condition that some output was saturated; empty if none can be.
  [[nodiscard]] std::string overflow() const {
    std::vector<std::string> tests;
    for (std::size_t i = alphabet_.input_count(); i < signals_.size(); ++i) {
      const SignalType& type = signals_[i].type;
      if (!has_spare_bits(type)) continue;
      const std::uint32_t mask = (1U << type.width()) - 1;
      tests.push_back(type.is_signed() ? fmt::format("in->{0} > {1} || in->{0} < -{2}",
                                                     names_.signals[i], mask / 2, mask / 2 + 1)
                                       : fmt::format("in->{} > {}u", names_.signals[i], mask));
    }
    return tests.empty() ? "" : "  const bool overflow =\n" + statement_end(tests, " || ");
  }
  static std::string statement_end(std::vector<std::string> terms, std::string_view separator) {
    terms.back() += ';';
    return flowed(terms, separator, 6);
  }

  [[nodiscard]] std::string statement(ValueId value) const {
    const std::string start = fmt::format("  const uint32_t {} =", value_name(value));
    if (value < signals_.size()) return fmt::format("{} {};\n", start, code_of(value));
    if (value < program_.first_result()) {
      const std::size_t word = value - signals_.size();
      return fmt::format("{} (uint32_t)state->words[{}] & {:#x}u;\n", start, word,
                         (1U << program_.registers[word].width) - 1);
    }
    const Instruction& instruction = program_.instructions[value - program_.first_result()];
    std::vector<std::string> terms = index_terms(instruction, "u");
    std::string before;
    if (instruction.kind == Instruction::Kind::choice) {
      std::vector<std::string> options;
      std::ranges::transform(instruction.options, std::back_inserter(options), value_name);
      before = fmt::format("  const uint32_t c{}[{}] = {{{}}};\n", value, options.size(),
                           fmt::join(options, ", "));
      terms.front().insert(0, fmt::format("c{}[", value));
    } else if (instruction.kind == Instruction::Kind::lookup) {
      terms.front().insert(0, fmt::format("{}_table_{}[", module_, instruction.table));
      if (instruction.first != 0) {
        terms.front().insert(0,
                             fmt::format("{0} < {1}u ? {0} : ", value_name(instruction.row.value()),
                                         instruction.first));
      }
    }
    if (instruction.kind != Instruction::Kind::gather) terms.back() += ']';
    const std::string line = fmt::format("{} {};\n", start, fmt::join(terms, " | "));
    return before + (line.size() <= 101 ? line : start + "\n" + statement_end(terms, " | "));
  }

  [[nodiscard]] std::string statements(const std::vector<bool>& needed) const {
    std::string text;
    for (ValueId value = 0; value < needed.size(); ++value) {
      if (needed[value]) text += statement(value);
    }
    return text;
  }

  /// Marks the parameters that `body` does not use.
  static std::string with_idle(std::string body, std::initializer_list<const char*> parameters) {
    for (const char* name : parameters) {
      if (body.find(fmt::format("{}->", name)) != std::string::npos) continue;
      body.insert(0, fmt::format("  (void){};\n", name));
    }
    return body;
  }

  [[nodiscard]] std::string init_body() const {
    std::string text;
    for (std::size_t i = 0; i < state_words(); ++i) {
      const std::uint32_t initial = program_.registers.empty() ? 0 : program_.registers[i].initial;
      text += fmt::format("  state->words[{}] = {}u;\n", i, initial);
    }
    return text;
  }

  [[nodiscard]] std::string allows_body() const {
    const std::string test = overflow();
    std::string result = truth(program_.allowed);
    if (!test.empty()) result = result == "true" ? "!overflow" : result + " && !overflow";
    return with_idle(fmt::format("{}{}  return {};\n", test, statements(for_allows_), result),
                     {"in", "state"});
  }

  [[nodiscard]] std::string step_body() const {
    const std::string test = program_.flags.empty() ? "" : overflow();
    std::string text = test + statements(for_step_);
    for (std::size_t i = 0; i < program_.registers.size(); ++i) {
      text += fmt::format("  state->words[{}] = (uint{}_t){};\n", i, 8 * register_bytes_,
                          operand(program_.registers[i].next));
    }
    for (std::size_t i = 0; i < program_.corrected.size(); ++i) {
      const SignalType& type = output_type(i);
      std::string code = operand(program_.corrected[i]);
      if (type.is_signed()) {
        code = fmt::format("((int32_t)({0} ^ {1}u) - {1})", code, 1U << (type.width() - 1));
      }
      text +=
          fmt::format("  out->{} = {};\n", names_.corrected[i],
                      type.kind == TypeKind::boolean ? truth(program_.corrected[i])
                                                     : fmt::format("({}){}", c_type(type), code));
    }
    for (const Program::Flag& flag : program_.flags) {
      std::string raised = truth(flag.value);
      if (!test.empty() && flag.name != "assumption_broken") {
        raised = raised == "false" ? "overflow" : fmt::format("{} || overflow", raised);
      }
      text += fmt::format("  out->{} = {};\n", flag.name, raised);
    }
    return with_idle(text, {"out", "in", "state"});
  }

  const ExplicitShield& shield_;
  const std::string& module_;
  const Alphabet& alphabet_;
  const std::vector<Signal>& signals_;
  Program program_;
  std::vector<bool> for_step_;
  std::vector<bool> for_allows_;
  unsigned register_bytes_ = 1;
  std::string constants_;
  SoftwareNames names_;
};

}  // namespace

std::string emit_c_header(const ExplicitShield& shield, const PortOptions& options) {
  return CWriter(shield, options).write();
}

}  // namespace shieldsynth
