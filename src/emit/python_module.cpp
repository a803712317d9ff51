#include "shieldsynth/emit/python_module.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "header_comment.hpp"
#include "program_text.hpp"
#include "python_reals.hpp"
#include "python_text.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/circuit/nan_flag.hpp"
#include "shieldsynth/signals/reals.hpp"
#include "step_code.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kPythonTemplate =
#include "templates/shield.py.inc"
    ;
constexpr std::string_view kRealsTemplate =
#include "templates/reals.py.inc"
    ;
constexpr std::string_view kPythonSearchTemplate =
#include "templates/search.py.inc"
    ;
constexpr std::string_view kActionsTemplate =
#include "templates/wrapper_actions.py.inc"
    ;
constexpr std::string_view kWrapperTemplate =
#include "templates/wrapper.py.inc"
    ;

/// Also the names that the step's code uses, and those that linters object to.
bool is_reserved_in_step(std::string_view name) {
  return is_reserved_in_python(name) || is_among(name, " answer bool int letter state l I O ");
}

bool is_decoded_by_list(const SignalType& type) {
  return type.kind != TypeKind::boolean && !type.is_signed() && !type.names.empty();
}

// In a template, the lines from `# begin: NAME` to `# end` are a stand-in.
constexpr std::string_view kStandInBegins = "# begin: ";
constexpr std::string_view kStandInEnds = "# end\n";

/// What follows the first stand-in.
std::string_view after_stand_in(std::string_view text) {
  return text.substr(text.find(kStandInEnds) + kStandInEnds.size());
}

/// `text` with each stand-in replaced by the lines of its name, which are not searched again.
std::string fill_stand_ins(std::string_view text,
                           const std::map<std::string_view, std::string>& lines) {
  std::string result;
  for (std::size_t at = text.find(kStandInBegins); at != std::string_view::npos;
       at = text.find(kStandInBegins)) {
    const std::string_view named = text.substr(at + kStandInBegins.size());
    result += text.substr(0, text.rfind('\n', at) + 1);
    result += lines.at(named.substr(0, named.find('\n')));
    text = after_stand_in(named);
  }
  result += text;
  return result;
}

class PythonWriter {
 public:
  PythonWriter(const Shield& shield, const PortOptions& options, const Context& context)
      : shield_(shield),
        context_(context),
        signals_(shield.specification.signals),
        inputs_(shield.circuit.input_count),
        circuit_(software_circuit(with_flag_for_nan(shield.circuit, signals_), options.status,
                                  kOneLimb, context)),
        names_(software_names(signals_, circuit_.flags, options, NamePool(is_reserved_in_python))),
        codes_(name_codes(signals_, starting_with_letter(options.module), pool_)),
        code_(Language::python, circuit_, signals_, codes_, pool_, "_T", context) {}

  [[nodiscard]] std::string write() const {
    std::vector<std::string> lines = header_lines(shield_);
    lines.insert(lines.end(), names_.renamings.begin(), names_.renamings.end());
    const std::size_t body = kPythonTemplate.find('\n');
    return fill_slots(kPythonTemplate.substr(0, body),
                      {{"comment", fmt::format("{}\n", fmt::join(lines, "\n"))}}) +
           fill_stand_ins(kPythonTemplate.substr(body),
                          {{"declarations", helpers() + declarations()},
                           {"fields", output_fields()},
                           {"value lists", value_lists()},
                           {"encode", encode_body()},
                           {"decode", decode_body()},
                           {"advance", advance_body()},
                           {"allows", allows_body()},
                           {"tables", tables()},
                           {"signals", parameters(signals_.size())},
                           {"inputs", parameters(inputs_)},
                           {"call _step", call("_step", signals_.size())},
                           {"call _allows", call("_allows", signals_.size())},
                           {"call _action_mask", call("_action_mask", inputs_)},
                           {"call _allowed", call("_allowed", inputs_)}});
  }

 private:
  /// The templates that only some shields need.
  [[nodiscard]] std::string helpers() const {
    std::string text;
    if (has_real_ports(signals_)) text.append(after_stand_in(kRealsTemplate)) += "\n\n";
    if (!circuit_.module.networks.empty())
      text.append(after_stand_in(kPythonSearchTemplate)) += "\n\n";
    return text;
  }

  [[nodiscard]] std::string signal_list(const char* name, std::size_t begin,
                                        std::size_t end) const {
    std::string text;
    for (std::size_t i = begin; i < end; ++i) {
      const SignalType& type = signals_[i].type;
      if (type.real) {
        text += python_real_signal(signals_, i, python_string(signals_[i].name));
        continue;
      }
      const std::string start =
          fmt::format("Signal({}, {}, ", python_string(signals_[i].name), type.width());
      std::vector<std::string> values;
      if (type.kind == TypeKind::boolean) values = {"False", "True"};
      for (const std::string& value : type.names) {
        values.push_back(python_value(value));
      }
      text += values.empty() ? fmt::format("    {}{}),\n", start, python_range(type))
                             : python_tuple(4, start, values, "),");
    }
    return fmt::format("{}: tuple[Signal, ...] = ({}{})\n", name, text.empty() ? "" : "\n", text);
  }

  [[nodiscard]] std::string declarations() const {
    std::vector<std::string> renamed;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      if (names_.signals[i] == signals_[i].name) continue;
      renamed.push_back(
          fmt::format("{}: \"{}\"", python_string(signals_[i].name), names_.signals[i]));
    }
    std::vector<std::string> initial;
    for (const ir::Register* held : code_.layout().registers) {
      initial.push_back(code_.phrases().literal(held->initial, 1).text);
    }
    initial.insert(initial.end(), first_numbers_.begin(), first_numbers_.end());
    std::map<std::string, std::uint64_t> used_codes;
    for (const ir::Id id : code_.layout().cone) {
      const Bits* value = circuit_.module.constant(id);
      const std::string& name = code_.layout().names[id];
      if (value != nullptr && !name.empty()) used_codes[name] = value->word();
    }
    std::string constants;
    for (const auto& [name, value] : used_codes) constants += fmt::format("{} = {}\n", name, value);
    if (has_real_ports(signals_))
      constants += python_reals_switch(names_.corrected.size(), circuit_.flags);
    return signal_list("INPUTS", 0, inputs_) + signal_list("OUTPUTS", inputs_, signals_.size()) +
           bracketed(0, "_RENAMED: dict[str, str] = {", renamed, ", ", "}") +
           python_tuple(0, "_INITIAL: _Codes = ", initial) + constants;
  }

  [[nodiscard]] std::string output_fields() const {
    std::string fields;
    for (std::size_t i = 0; i < names_.corrected.size(); ++i) {
      fields +=
          fmt::format("    {}: {}\n", names_.corrected[i], python_type(signals_[inputs_ + i].type));
    }
    for (const std::string& flag : names_.flags) fields += "    " + flag + ": bool\n";
    return fields.empty() ? "" : "\n" + fields;
  }

  [[nodiscard]] std::string value_lists() const {
    std::string lists;
    for (std::size_t output = 0; inputs_ + output < signals_.size(); ++output) {
      if (is_decoded_by_list(signals_[inputs_ + output].type))
        lists += fmt::format("_VALUES_{0}: Sequence[Any] = OUTPUTS[{0}].values\n", output);
    }
    return lists.empty() ? "" : "\n\n" + lists;
  }

  [[nodiscard]] std::string encode_body() const {
    std::vector<std::string> codes;
    codes.reserve(signals_.size());
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      codes.push_back(i < inputs_ ? fmt::format("INPUTS[{0}].code(values[{0}])", i)
                                  : fmt::format("OUTPUTS[{}].code(values[{}])", i - inputs_, i));
    }
    return python_tuple(4, "return ", codes);
  }

  [[nodiscard]] std::string decode_body() const {
    std::vector<std::string> values;
    for (std::size_t output = 0; inputs_ + output < signals_.size(); ++output) {
      const SignalType& type = signals_[inputs_ + output].type;
      const std::string code = fmt::format("codes[{}]", output);
      if (is_decoded_by_list(type)) {
        values.push_back(fmt::format("_VALUES_{}[{}]", output, code));
      } else if (type.kind == TypeKind::boolean) {
        values.push_back(code + " != 0");
      } else if (type.is_signed()) {
        values.push_back(
            fmt::format("({0} ^ {1}) - {1}", code, (Bits(1) << (type.width() - 1)).decimal()));
      } else {
        values.push_back(code);
      }
    }
    for (std::size_t i = 0; i < names_.flags.size(); ++i) {
      values.push_back(fmt::format("codes[{}] != 0", names_.corrected.size() + i));
    }
    return bracketed(4, "return Output(", values, ", ", ")");
  }

  /// Takes the letter and the state apart, and computes the words of `cone`.
  [[nodiscard]] std::string statements(const std::vector<ir::Id>& cone) const {
    const auto name = [&](ir::Id id) {
      return std::ranges::binary_search(cone, id) ? code_.layout().names[id] : "_";
    };
    std::vector<std::string> letter;
    std::vector<std::string> state;
    for (const Limbs& signal : circuit_.signals) letter.push_back(name(signal[0]));
    for (const ir::Register* held : code_.layout().registers) state.push_back(name(held->present));
    if (!state.empty() && !first_numbers_.empty()) state.emplace_back("*_");
    return (letter.empty() ? "" : python_tuple(4, "", letter, " = letter")) +
           (state.empty() ? "" : python_tuple(4, "", state, " = state")) + code_.statements(cone);
  }

  /// A code that callers see is a number, never a `bool`.
  [[nodiscard]] std::string plain_number(ir::Id id) const {
    const ir::Word& word = circuit_.module[id];
    const std::string text = code_.phrases().use(id).text;
    return word.operands.empty() || word.op == ir::Op::table ? text : "int(" + text + ")";
  }

  [[nodiscard]] std::string advance_body() const {
    std::string answer;
    for (const ir::Id id : circuit_.ports()) answer += folded(plain_number(id) + ",", 8);
    std::string next;
    std::string about;
    for (const ir::Register* held : code_.layout().registers) {
      if (held->about != about) next += code_.comment(about = held->about, 8);
      if (!held->holds.empty()) {
        next += code_.comment(code_.layout().names[held->present] + ": " + held->holds, 8);
      }
      next += folded(plain_number(held->next) + ",", 8);
    }
    if (!first_numbers_.empty())
      next += fmt::format("        *state[-{}:],\n", first_numbers_.size());
    const auto tuple = [](const std::string& lines) {
      return lines.empty() ? "()" : "(\n" + lines + "    )";
    };
    return fmt::format("{}    answer = {}\n    return {}, answer\n", statements(code_.step_cone()),
                       tuple(answer), tuple(next));
  }

  [[nodiscard]] std::string allows_body() const {
    return statements(code_.allows_cone()) +
           python_statement("return ", "bool(" + code_.phrases().use(circuit_.allowed).text + ")");
  }

  [[nodiscard]] std::string tables() const {
    constexpr std::size_t kDigitsPerLine = 92;
    std::string text = code_.arrays().empty() ? "" : "\n\n";
    for (const auto& [name, table] : code_.arrays()) {
      const std::string digits = base64_of(table, context_);
      text += fmt::format("{} = _table(\"{}\", \"\"\"\n", name, " BH I"[table.entry_bytes]);
      for (std::size_t at = 0; at < digits.size(); at += kDigitsPerLine) {
        text.append(digits, at, kDigitsPerLine) += '\n';
      }
      text += "\"\"\")\n";
    }
    return text;
  }

  /// Of a method that takes the first `count` signals.
  [[nodiscard]] std::string parameters(std::size_t count) const {
    std::string text = count == 0 ? "" : "        *,\n";
    for (std::size_t i = 0; i < count; ++i) {
      const std::string& parameter = names_.signals[i];
      text += fmt::format("        {}: {},{}\n", parameter, python_type(signals_[i].type),
                          is_among(parameter, " l I O ") ? "  # noqa: E741" : "");
    }
    return text;
  }

  /// The body of such a method, which hands them to its private twin. It names nothing but `self`,
  /// so no signal can hide what it needs.
  [[nodiscard]] std::string call(const std::string& twin, std::size_t count) const {
    return bracketed(8, "return self." + twin + "(", std::span(names_.signals).first(count), ", ",
                     ")");
  }

  const Shield& shield_;
  const Context& context_;
  const std::vector<Signal>& signals_;
  std::size_t inputs_;
  std::vector<std::string> first_numbers_ =
      python_first_numbers(std::span(signals_).first(inputs_));
  SoftwareCircuit circuit_;
  SoftwareNames names_;
  NamePool pool_{is_reserved_in_step};
  CodeNames codes_;
  StepCode code_;
};

}  // namespace

std::string emit_python_module(const Shield& shield, const PortOptions& options,
                               const Context& context) {
  std::string text = PythonWriter(shield, options, context).write();
  for (const std::string_view part : {kActionsTemplate, kWrapperTemplate})
    text += after_stand_in(part);
  return text;
}

}  // namespace shieldsynth
