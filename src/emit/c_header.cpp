#include "shieldsynth/emit/c_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "c_names.hpp"
#include "c_ports.hpp"
#include "c_reals.hpp"
#include "header_comment.hpp"
#include "program_text.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/circuit/nan_flag.hpp"
#include "step_code.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kCTemplate =
#include "templates/shield.h.in.inc"
    ;
constexpr std::string_view kCSearchTemplate =
#include "templates/search.h.in.inc"
    ;

/// The entries of `state->scratch`: room to search the largest map, in whole words of 8 bytes.
std::size_t scratch_entries(const ir::Module& module) {
  std::size_t count = 0;
  for (const auto& network : module.networks)
    count = std::max<std::size_t>(count, network->count());
  return (count + (count + 15) / 16 + 3) / 4 * 4;
}

std::string fields_or_filler(const std::string& fields) {
  return fields.empty() ? "  uint8_t unused; /* C has no empty struct. */\n" : fields;
}

/// Marks the parameters that `body` does not use.
std::string with_idle(const std::string& body,
                      std::initializer_list<std::pair<const char*, bool>> used) {
  std::string marks;
  for (const auto& [name, is_used] : used)
    marks += is_used ? "" : fmt::format("  (void){};\n", name);
  return marks + body;
}

NamePool pool_with_guard(const std::string& prefix) {
  NamePool pool(is_reserved_in_c);
  pool.take("SHIELDSYNTH_" + prefix + "_H");
  return pool;
}

class CWriter {
 public:
  CWriter(const Shield& shield, const PortOptions& options, const Context& context)
      : shield_(shield),
        context_(context),
        prefix_(options.module),
        signals_(shield.specification.signals),
        inputs_(shield.circuit.input_count),
        reals_(prefix_, signals_),
        circuit_(software_circuit(with_flag_for_nan(shield.circuit, signals_), options.status, 64,
                                  context)),
        size_name_(pool_.take(in_capitals(prefix_ + "_state_bytes"))),
        codes_(name_codes(signals_, prefix_, pool_)),
        names_(software_names(signals_, circuit_.flags, options, pool_)),
        code_(Language::c, circuit_, signals_, codes_, pool_for_variables(), prefix_ + "_table_",
              context),
        registers_(code_.layout().registers) {
    // With the largest first and the end filled, no compiler pads the state.
    std::ranges::stable_sort(registers_, std::greater(),
                             [&](const ir::Register* held) { return bytes_of(*held); });
    for (const ir::Register* held : registers_) state_bytes_ += bytes_of(*held);
    state_bytes_ += 8 * reals_.kept_numbers() + 2 * scratch_;
    const std::size_t alignment =
        std::max({reals_.kept_numbers() > 0 ? 8U : 1U, scratch_ > 0 ? 2U : 1U,
                  registers_.empty() ? 1U : bytes_of(*registers_[0])});
    filler_bytes_ = state_bytes_ == 0 ? 1 : (alignment - state_bytes_ % alignment) % alignment;
    state_bytes_ += filler_bytes_;
  }

  [[nodiscard]] std::string write() const {
    std::string tables;
    std::size_t table_bytes = 0;
    for (const StepCode::Array& array : code_.arrays()) {
      append_table(tables, array);
      table_bytes += array.table.entries.size() * array.table.entry_bytes;
    }
    if (scratch_ > 0) tables += fill_slots(kCSearchTemplate, {{"name", code_.search_function()}});
    return fill_slots(kCTemplate, {{"m", prefix_},
                                   {"comment", comment()},
                                   {"state_bytes", counted(state_bytes_, "byte")},
                                   {"table_bytes", counted(table_bytes, "byte")},
                                   {"work", work()},
                                   {"constants", constants()},
                                   {"state_fields", state_fields()},
                                   {"in_fields", in_fields()},
                                   {"out_fields", out_fields()},
                                   {"tables", tables + reals_.functions(names_, circuit_.flags)},
                                   {"init", init_body()},
                                   {"allows", allows_body()},
                                   {"step", step_body()}});
  }

 private:
  /// Holds the names that a variable must not hide.
  [[nodiscard]] NamePool pool_for_variables() const {
    NamePool pool = pool_;
    for (const char* name : {"state", "in", "out", "overflow", "unused"}) pool.take(name);
    for (const char* end : {"_state", "_in", "_out", "_init", "_allows", "_step"})
      pool.take(prefix_ + end);
    for (const std::string& name : reals_.names()) pool.take(name);
    std::size_t most_arrays = 0;
    for (const ir::Word& word : circuit_.module.words) {
      if (word.op == ir::Op::table) most_arrays += word.operands.size();
    }
    most_arrays += 2 * circuit_.module.networks.size();
    if (scratch_ > 0) pool.take_all({"scratch", prefix_ + "_table_search"});
    for (std::size_t i = 0; i < most_arrays; ++i) pool.take(fmt::format("{}_table_{}", prefix_, i));
    return pool;
  }

  [[nodiscard]] std::size_t searches_in(const std::vector<ir::Id>& cone) const {
    return static_cast<std::size_t>(std::ranges::count(
        cone, ir::Op::search, [&](ir::Id id) { return circuit_.module[id].op; }));
  }
  [[nodiscard]] std::string work() const {
    const std::vector<ir::Id> cone = code_.step_cone();
    const std::size_t reads = code_.array_reads(cone);
    if (scratch_ == 0)
      return fmt::format("A step has no loop and reads at most {} of their entries.", reads);
    return fmt::format(
        "A step reads at most {} of their entries, and one that corrects\n"
        " * the design also searches a map up to {}.",
        reads, counted(searches_in(cone), "time"));
  }

  [[nodiscard]] unsigned width_of(const ir::Register& held) const {
    return circuit_.module.width(held.present);
  }
  [[nodiscard]] unsigned bytes_of(const ir::Register& held) const {
    return bytes_for(width_of(held));
  }
  [[nodiscard]] const std::string& name_of(ir::Id id) const { return code_.layout().names[id]; }
  [[nodiscard]] CField in_field(std::size_t signal, std::size_t limb) const {
    return {signals_[signal].type, "in->" + names_.signals[signal], limb};
  }

  [[nodiscard]] std::string constants() const {
    std::string text = fmt::format("#define {} {}\n", size_name_, state_bytes_);
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      if (!codes_[i].empty()) text += '\n';
      for (std::size_t code = 0; code < codes_[i].size(); ++code) {
        text += fmt::format("#define {} {}", codes_[i][code].name, code);
        if (codes_[i][code].is_changed) {
          text += fmt::format(" /* {} */", comment_text(signals_[i].type.names[code]));
        }
        text += '\n';
      }
    }
    return text;
  }

  [[nodiscard]] std::string comment() const {
    std::vector<std::string> lines = header_lines(shield_);
    lines.insert(lines.end(), names_.renamings.begin(), names_.renamings.end());
    std::string text;
    for (const std::string& line : lines) text += line.empty() ? " *\n" : " * " + line + "\n";
    return text;
  }

  [[nodiscard]] std::string state_fields() const {
    std::string text;
    if (reals_.kept_numbers() > 0) {
      text =
          fmt::format("  double last_number[{}]; /* What each input is read as if it is NaN. */\n",
                      reals_.kept_numbers());
    }
    if (scratch_ > 0)
      text += fmt::format("  uint16_t scratch[{}]; /* Room for a search within one step. */\n",
                          scratch_);
    for (const ir::Register* held : registers_) {
      text += fmt::format("  uint{}_t {};", 8 * bytes_of(*held), name_of(held->present));
      text += held->holds.empty() ? "\n" : fmt::format(" /* {} */\n", comment_text(held->holds));
    }
    return filler_bytes_ == 0 ? text : text + fmt::format("  uint8_t unused[{}];\n", filler_bytes_);
  }
  [[nodiscard]] std::string in_fields() const {
    std::string text;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      text += CField::declaration(signals_[i].type, names_.signals[i]);
    }
    return fields_or_filler(text);
  }
  [[nodiscard]] std::string out_fields() const {
    std::string text;
    for (std::size_t i = 0; i < names_.corrected.size(); ++i) {
      text += CField::declaration(signals_[inputs_ + i].type, names_.corrected[i]);
    }
    for (const std::string& flag : names_.flags) text += fmt::format("  bool {};\n", flag);
    return fields_or_filler(text);
  }

  void append_table(std::string& text, const StepCode::Array& array) const {
    const Table& table = array.table;
    context_.reserve(text.size() + table.entries.size() * 24);
    text += fmt::format("static const uint{}_t {}[{}] = {{", 8 * table.entry_bytes, array.name,
                        table.entries.size());
    std::size_t line_end = 0;
    for (std::size_t i = 0; i < table.entries.size(); ++i) {
      if (i % 65536 == 0) context_.check(i);
      const fmt::format_int number(table.entries[i]);
      if (text.size() + number.size() >= line_end) line_end = (text += "\n  ").size() + 98;
      text.append(number.data(), number.size()) += ',';
    }
    text += "\n};\n\n";
  }

  /// Declares whether some output was saturated; empty if none can be.
  [[nodiscard]] std::string overflow() const {
    std::string tests;
    for (std::size_t i = inputs_; i < signals_.size(); ++i) {
      if (signals_[i].type.real) continue;
      const std::string test = in_field(i, circuit_.signals[i].size() - 1).overflow();
      if (!test.empty()) tests += (tests.empty() ? "" : " || ") + test;
    }
    return tests.empty() ? "" : code_.declaration("overflow", 1, tests);
  }

  /// Declares the signals that `cone` reads.
  [[nodiscard]] std::string signal_loads(const std::vector<ir::Id>& cone) const {
    std::string text;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      for (std::size_t limb = 0; limb < circuit_.signals[i].size(); ++limb) {
        const ir::Id id = circuit_.signals[i][limb];
        if (!std::ranges::binary_search(cone, id)) continue;
        text +=
            code_.declaration(name_of(id), circuit_.module.width(id),
                              signals_[i].type.real ? reals_.code(i) : in_field(i, limb).code());
      }
    }
    return text;
  }

  /// Likewise the registers. They are masked, so that not even a corrupt state leaves a table.
  [[nodiscard]] std::string register_loads(const std::vector<ir::Id>& cone) const {
    std::string text;
    for (const ir::Register* held : code_.layout().registers) {
      if (!std::ranges::binary_search(cone, held->present)) continue;
      const unsigned width = width_of(*held);
      std::string value = "state->" + name_of(held->present);
      if (width == 1) {
        value += " != 0u";
      } else if (width != 8 * bytes_of(*held)) {
        value = fmt::format("({}){} & 0x{}u", c_word_type(width), value,
                            Bits::ones(width).hexadecimal());
      }
      text += code_.declaration(name_of(held->present), width, value);
    }
    return text;
  }

  [[nodiscard]] std::string init_body() const {
    std::string text = reals_.init();
    if (scratch_ > 0)
      text +=
          fmt::format("  for (uint32_t i = 0u; i < {}u; ++i) state->scratch[i] = 0u;\n", scratch_);
    for (const ir::Register* held : registers_) {
      text += fmt::format("  state->{} = {}u;\n", name_of(held->present), held->initial.word());
    }
    for (std::size_t i = 0; i < filler_bytes_; ++i)
      text += fmt::format("  state->unused[{}] = 0u;\n", i);
    return text;
  }

  [[nodiscard]] std::string allows_body() const {
    const std::vector<ir::Id> cone = code_.allows_cone();
    ensure(searches_in(cone) == 0, "whether an output is wrong takes no search");
    const std::string test = overflow();
    const std::string signals = reals_.reading() + test + signal_loads(cone);
    const std::string registers = register_loads(cone);
    Phrase result = code_.phrases().use(circuit_.allowed);
    if (!test.empty()) {
      result =
          result.text == "true" ? Phrase{"!overflow"} : Phrases::infix(result, "&&", {"!overflow"});
    }
    if (!reals_.empty()) result = Phrases::infix(result, "&&", {"!reals.mended"});
    return with_idle(
        signals + registers + code_.statements(cone) + c_statement("return", result.text),
        {{"state", !registers.empty() || !reals_.empty()}, {"in", !signals.empty()}});
  }

  [[nodiscard]] std::string next_state() const {
    std::string text;
    std::string about;
    for (const ir::Register* held : code_.layout().registers) {
      if (held->about != about) text += code_.comment(about = held->about, 2);
      const Phrase next = code_.phrases().number(held->next, width_of(*held));
      text += c_statement(fmt::format("state->{} =", name_of(held->present)),
                          bytes_of(*held) >= 4
                              ? next.text
                              : fmt::format("(uint{}_t){}", 8 * bytes_of(*held), next.closed()));
    }
    return text;
  }

  [[nodiscard]] std::string step_body() const {
    const auto tells_overflow = [](const Flag& flag) {
      return flag.role == Flag::Role::status && flag.name != kAssumptionBroken;
    };
    const std::string test = std::ranges::any_of(circuit_.flags, tells_overflow) ? overflow() : "";
    std::string answer;
    for (std::size_t i = 0; i < circuit_.corrected.size(); ++i) {
      for (std::size_t limb = 0; limb < circuit_.corrected[i].size(); ++limb) {
        const SignalType& type = signals_[inputs_ + i].type;
        const CField field(
            type, type.real ? reals_.sent(inputs_ + i) : "out->" + names_.corrected[i], limb);
        answer += field.assignment(code_.phrases().use(circuit_.corrected[i][limb]));
      }
    }
    for (std::size_t i = 0; i < circuit_.flags.size(); ++i) {
      Phrase raised = code_.phrases().use(circuit_.flags[i].value);
      if (!test.empty() && tells_overflow(circuit_.flags[i])) {
        raised = raised.text == "false" ? Phrase{"overflow"}
                                        : Phrases::infix(raised, "||", {"overflow"});
      }
      answer += c_statement(fmt::format("out->{} =", names_.flags[i]), raised.text);
    }
    const std::vector<ir::Id> cone = code_.step_cone();
    const std::string signals = reals_.reading() + test + signal_loads(cone);
    answer += reals_.sending();
    return with_idle(
        signals + register_loads(cone) + code_.statements(cone) + answer + next_state(),
        {{"state", !registers_.empty() || !reals_.empty()},
         {"in", !signals.empty()},
         {"out", !answer.empty()}});
  }

  const Shield& shield_;
  const Context& context_;
  const std::string& prefix_;
  const std::vector<Signal>& signals_;
  std::size_t inputs_;
  CReals reals_;
  SoftwareCircuit circuit_;
  std::size_t scratch_ = scratch_entries(circuit_.module);
  NamePool pool_ = pool_with_guard(prefix_);
  std::string size_name_;
  CodeNames codes_;
  SoftwareNames names_;
  StepCode code_;
  std::vector<const ir::Register*> registers_;  ///< In the order of the state's fields.
  std::size_t state_bytes_ = 0;
  std::size_t filler_bytes_ = 0;
};

}  // namespace

std::string emit_c_header(const Shield& shield, const PortOptions& options,
                          const Context& context) {
  return CWriter(shield, options, context).write();
}

}  // namespace shieldsynth
