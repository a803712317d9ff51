#include "shieldsynth/spec/rule.hpp"

#include "shieldsynth/spec/dfa_file.hpp"
#include "shieldsynth/spec/hoa_file.hpp"

namespace shieldsynth {
namespace {

struct NameGatherer {
  std::set<std::string_view> names;

  void operator()(const Term& term) { add_names(term, names); }
  void operator()(const ValidCodes& rule) { names.insert(rule.name); }
  void operator()(const Connected& rule) { names.insert(rule.name); }
  void operator()(const WrittenAutomaton& written) {
    for (const auto& edges : written.edges) {
      for (const auto& edge : edges) {
        if (edge.guard) add_names(*edge.guard, names);
      }
    }
  }
  void operator()(const DfaRule& rule) {
    for (const Signal& signal : rule.file->signals) names.insert(signal.name);
  }
  void operator()(const HoaRule& rule) {
    for (const auto& proposition : rule.file->propositions) names.insert(proposition.name);
  }
  void operator()(const CircuitRule& rule) {
    const ir::Module& module = *rule.module;
    for (const ir::Id id : cone_of(module, {&rule.breach, 1}, ir::Reach::through_registers)) {
      if (module[id].op == ir::Op::input) names.insert(module.inputs[module[id].index].name);
    }
  }
};

}  // namespace

std::set<std::string_view> names_in(const Rule& rule) {
  NameGatherer gatherer;
  std::visit(gatherer, *rule.body);
  return std::move(gatherer.names);
}

}  // namespace shieldsynth
