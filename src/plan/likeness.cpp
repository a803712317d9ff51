// Spells a specification out as text, with its names or with numbers for them.
//
// Users' baselines hold a hash of the form with names, so what it says of today's specifications
// must not change. It has the numbers of some enumerations, and of `RuleBody`'s alternatives.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <unordered_map>

#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {
namespace {

class Speller {
 public:
  Speller(const Specification& specification, bool with_names) : with_names_(with_names) {
    for (const Signal& signal : specification.signals) declare(signal);
    for (const auto& variable : specification.variables) declare(variable.signal);
    for (const FaultLatch& latch : specification.latches) {
      declare({.name = latch.name});
      put_text(latch.until.value_or(""));
    }
    for (const auto& variable : specification.variables) (*this)(variable.value);
    for (const auto* rules : {&specification.rules, &specification.assumptions}) {
      put("\n{}", rules->size());
      for (const Rule& rule : *rules) {
        put("\n{} ", rule.body->index());
        std::visit(*this, *rule.body);
        for (const std::string& name : rule.vehicles) put("|{}", numbers_.at(name));
      }
    }
    for (const auto* goals : {&specification.goals, &specification.promises}) {
      for (const Goal& goal : *goals) {
        put("\n{} {} ", goals == &specification.goals ? "goal" : "promise", goal.patience);
        (*this)(goal.met);
      }
    }
    for (const Preference& preference : specification.preferences) (*this)(preference.condition);
    for (const std::string& name : specification.priority) put(">{}", numbers_.at(name));
    put("{}", specification.resume);
    for (const Signal& signal : specification.signals) {
      if (signal.at) put("@{} {}", numbers_.at(signal.name), numbers_.at(*signal.at));
    }
  }

  void operator()(const Term& term) {
    put("({} {} {}", static_cast<int>(term.op), term.value, term.width);
    if (!term.signal.empty()) put("#{}", numbers_.at(term.signal));
    if (term.table) put("{}{}", term.table->entries, term.table->otherwise);
    for (const Term& operand : term.operands) (*this)(operand);
    text += ')';
  }
  void operator()(const ValidCodes& rule) { put("{}", numbers_.at(rule.name)); }
  void operator()(const Connected& rule) { put("{}", numbers_.at(rule.name)); }
  void operator()(const WrittenAutomaton& written) {
    put("{}", static_cast<int>(written.overlap));
    for (const auto& edges : written.edges) {
      text += ';';
      for (const auto& edge : edges) {
        put(",{}", edge.to);
        if (edge.guard) (*this)(*edge.guard);
      }
    }
  }
  void operator()(const DfaRule& rule) {
    put("{} ", static_cast<int>(rule.overlap));
    put_file(*rule.source, rule.file.get());
  }
  void operator()(const HoaRule& rule) { put_file(*rule.source, rule.file.get()); }
  void operator()(const CircuitRule& rule) {
    if (!with_names_)
      return put("{} {}", fmt::ptr(rule.module.get()), fmt::underlying(rule.breach));
    const ir::Module& module = *rule.module;
    for (const ir::Id id : cone_of(module, {&rule.breach, 1}, ir::Reach::through_registers)) {
      const ir::Word& word = module[id];
      put("({} {} {}", static_cast<int>(word.op), word.width, word.index);
      for (const ir::Id operand : word.operands) put(" {}", fmt::underlying(operand));
      if (const Bits* known = module.constant(id)) put("={}", known->hexadecimal());
      if (word.op != ir::Op::state) continue;
      const ir::Register& held = module.registers[word.index];
      put("={} {}", held.initial.hexadecimal(), fmt::underlying(held.next));
    }
  }

  std::string text;

 private:
  template <class... Arguments>
  void put(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text), format, std::forward<Arguments>(arguments)...);
  }
  void put_text(std::string_view words) { put("{}:{}", words.size(), words); }
  void put_file(const Source& source, const void* file) {
    if (with_names_) return put_text(source.text);
    put("{}", file);
  }

  void declare(const Signal& signal) {
    numbers_.emplace(signal.name, numbers_.size());
    const SignalType& type = signal.type;
    put("[{} {} {} {} {} {} {} {} {}", signal.is_output(), static_cast<int>(type.kind), type.low,
        type.high, type.bit_count, signal.from.has_value(), signal.from.value_or(0),
        signal.safe.has_value(), signal.safe.value_or(0));
    if (!with_names_) return put("{}", fmt::ptr(type.map.get()));
    put_text(signal.name);
    if (type.real) put_text(spelled_out(*type.real));  // A circuit is the same for any form.
    for (const std::string& name : type.names) put_text(name);
    if (type.map) put("{}", type.map->legs);
  }

  bool with_names_;
  std::unordered_map<std::string, std::size_t> numbers_;
};

}  // namespace

std::string likeness_of(const Specification& part) { return Speller(part, false).text; }

std::string parsed_form_of(const Specification& specification) {
  return Speller(specification, true).text;
}

}  // namespace shieldsynth
