#include "layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "c_names.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// Some four lines of text.
constexpr std::size_t kMostWordsInline = 60;

bool is_computed(const ir::Word& word) {
  return word.op != ir::Op::constant && word.op != ir::Op::input && word.op != ir::Op::state;
}

class LayoutPlanner {
 public:
  LayoutPlanner(const ir::Module& module, std::span<const ir::Id> results,
                const NeedsName& needs_name)
      : module_(module),
        layout_{.cone = cone_of(module, results, ir::Reach::through_registers)},
        uses_(module.words.size()),
        alone_(module.words.size()) {
    for (const ir::Id id : results) ++uses_[id];
    for (const ir::Id id : layout_.cone) {
      const ir::Word& word = module[id];
      if (word.op == ir::Op::state) {
        layout_.registers.push_back(&module.registers[word.index]);
        ++uses_[layout_.registers.back()->next];
      }
      for (const ir::Id operand : word.operands) {
        uses_[operand] += word.op == ir::Op::table ? 2 : 1;
        if (needs_name && needs_name(word, module[operand])) alone_[operand] = true;
      }
    }
    std::ranges::sort(layout_.registers);
  }

  Layout plan(NamePool& pool) && {
    choose_statements();
    std::vector<std::string> wanted;
    std::vector<std::string> as_next(module_.words.size());
    for (const ir::Register* held : layout_.registers) {
      wanted.push_back(held->name);
      if (as_next[held->next].empty()) as_next[held->next] = held->name + "_next";
    }
    for (const ir::Id id : layout_.statements) {
      if (const auto given = module_.names.find(id); given != module_.names.end()) {
        wanted.push_back(given->second);
      } else if (!as_next[id].empty()) {
        wanted.push_back(as_next[id]);
      } else {
        wanted.push_back((module_[id].op == ir::Op::table ? "table_" : "w_") + std::to_string(id));
      }
    }
    std::vector<std::string> given = pool.take_all(wanted);
    auto name = given.begin();
    layout_.names.resize(module_.words.size());
    for (const ir::Register* held : layout_.registers) {
      layout_.names[held->present] = std::move(*name++);
    }
    for (const ir::Id id : layout_.statements) layout_.names[id] = std::move(*name++);
    return std::move(layout_);
  }

 private:
  [[nodiscard]] bool is_atom(ir::Id id) const { return alone_[id] || !is_computed(module_[id]); }
  [[nodiscard]] bool is_piece(ir::Id id) const {
    return is_atom(id) || (module_[id].op == ir::Op::slice && is_atom(module_[id].operands[0]));
  }
  [[nodiscard]] bool is_test(ir::Id id) const {
    const ir::Word& word = module_[id];
    return word.op == ir::Op::equal && is_piece(word.operands[0]) && is_piece(word.operands[1]) &&
           (module_.constant(word.operands[0]) != nullptr ||
            module_.constant(word.operands[1]) != nullptr);
  }
  [[nodiscard]] bool is_glance(ir::Id id) const {
    const ir::Id inner = module_[id].op == ir::Op::invert ? module_[id].operands[0] : id;
    return is_piece(inner) || is_test(inner);
  }

  void choose_statements() {
    std::vector<std::size_t> sizes(module_.words.size(), 1);
    for (const ir::Id id : layout_.cone) {
      const ir::Word& word = module_[id];
      if (!is_computed(word)) continue;
      for (const ir::Id operand : word.operands) sizes[id] += sizes[operand];
      alone_[id] = alone_[id] || word.op == ir::Op::table || word.op == ir::Op::search ||
                   module_.names.contains(id) || (uses_[id] > 1 && !is_glance(id)) ||
                   sizes[id] > kMostWordsInline;
      if (!alone_[id]) continue;
      sizes[id] = 1;
      layout_.statements.push_back(id);
    }
  }

  const ir::Module& module_;
  Layout layout_;
  std::vector<std::uint32_t> uses_;
  std::vector<bool> alone_;
};

}  // namespace

Layout lay_out(const ir::Module& module, std::span<const ir::Id> results, NamePool& pool,
               const NeedsName& needs_name) {
  return LayoutPlanner(module, results, needs_name).plan(pool);
}

CodeNames name_codes(const std::vector<Signal>& signals, const std::string& module,
                     NamePool& pool) {
  std::vector<std::string> wanted;
  for (const Signal& signal : signals) {
    for (const std::string& value : signal.type.names) {
      wanted.push_back(in_capitals(fmt::format("{}_{}_{}", module, signal.name, value)));
    }
  }
  NamePool in_c(is_reserved_in_c);
  in_c.take("SHIELDSYNTH_" + module + "_H");
  in_c.take(in_capitals(module + "_state_bytes"));
  const std::vector<std::string> given = pool.take_all(in_c.take_all(wanted));

  CodeNames names(signals.size());
  std::size_t next = 0;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    for (std::size_t code = 0; code < signals[i].type.names.size(); ++code, ++next) {
      names[i].push_back({given[next], given[next] != wanted[next]});
    }
  }
  return names;
}

}  // namespace shieldsynth
