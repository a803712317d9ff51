#include "unroller.hpp"

#include <fmt/format.h>

#include <utility>

#include "limits.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::string Placed::label(Span name) const {
  std::string whole(unquoted(name));
  if (round == nullptr) return whole;
  for (const std::string& index : round->indices) whole += "_" + index;
  return whole;
}

void Unroller::count(Integer repeats, Span place) {
  context_.check();
  repeats_ += repeats;
  if (repeats_ <= static_cast<Integer>(kMaxRepeats)) return;
  reporter_.refuse(place, fmt::format("loops and arrays make more rounds, statements and signals "
                                      "than the limit of {}",
                                      kMaxRepeats));
}

void Unroller::unroll(const FileSyntax& file, std::vector<Placed>& placed) {
  unroll(file.block, {.file = &file}, placed);
}

void Unroller::unroll(const Block& block, const Placed& around, std::vector<Placed>& placed) {
  for (const Statement& statement : block.statements) {
    const auto* loop = std::get_if<LoopSyntax>(&statement.syntax);
    if (loop == nullptr) {
      placed.push_back({&statement, around.file, around.round});
    } else if (!failed_.contains(loop) && !attempt([&] { unroll_loop(*loop, around, placed); })) {
      failed_.insert(loop);
      doubt_names(loop->block);
    }
  }
}

void Unroller::unroll_loop(const LoopSyntax& loop, const Placed& around,
                           std::vector<Placed>& placed) {
  const Reporter::Inside inside(reporter_, around.use());
  const Block& block = loop.block;
  std::vector<Expression> values = expander_.index_values(loop.values, around.frame(), kMaxRepeats);
  const std::size_t size = 1 + block.statements.size() + block.constants.size() + block.defs.size();
  count(static_cast<Integer>(values.size()) * size, loop.values.text);
  for (Expression& value : values) {
    const std::string index = constants_.value(value).text();
    if (value.value < 0) {
      reporter_.fail(
          loop.values.text,
          fmt::format("an index goes into names, so it cannot be negative, as {} is", index));
    }
    Round& round = rounds_.emplace_back();
    round.frame = {around.frame(), expander_.keep({around.use(), loop.index, loop.index, index})};
    round.frame.bindings.emplace(unquoted(loop.index), Frame::Binding{std::move(value)});
    if (around.round != nullptr) round.indices = around.round->indices;
    round.indices.push_back(index);
    bind_names(block, round);
    unroll(block, {.file = around.file, .round = &round}, placed);
  }
}

void Unroller::bind_names(const Block& block, Round& round) {
  const Reporter::Inside inside(reporter_, round.frame.use);
  const auto bind = [&](Span name, Frame::Binding binding) {
    if (round.frame.bindings.emplace(unquoted(name), std::move(binding)).second) return;
    reporter_.fail(name,
                   fmt::format("{} is declared twice in this loop", in_quotes(unquoted(name))));
  };
  for (const DefSyntax& def : block.defs) bind(def.name, {.def = &def});
  for (const ConstantSyntax& constant : block.constants) {
    bind(constant.name, {expander_.settled(expander_.expanded(constant.value, &round.frame))});
  }
  for (const Statement& statement : block.statements) {
    const auto* signals = std::get_if<SignalSyntax>(&statement.syntax);
    if (signals == nullptr) continue;
    count(std::ssize(signals->names) - 1, signals->names[0].mark);
    for (const Expression& name : signals->names) {
      bind(name.mark, {.value = in_round(name, &round), .is_element = true});
    }
  }
}

void Unroller::doubt_names(const Block& block) {
  for (const Statement& statement : block.statements) {
    if (const auto* loop = std::get_if<LoopSyntax>(&statement.syntax)) doubt_names(loop->block);
    if (const auto* signals = std::get_if<SignalSyntax>(&statement.syntax)) {
      for (const Expression& name : signals->names) constants_.doubt(name.name());
    }
  }
}

Expression Unroller::in_round(const Expression& name, const Round* round) {
  Expression own{.text = name.mark, .mark = name.mark};
  if (round == nullptr) return own;
  for (const std::string& index : round->indices)
    own.spelling = arrays_.add(own.name(), index, name.mark);
  return own;
}

void Unroller::add_elements(const Expression& name, std::span<const Integer> sizes,
                            std::vector<Expression>& names) {
  if (sizes.empty()) return names.push_back(name);
  count(sizes[0], name.mark);
  Expression element = name;
  for (Integer index = 0; index < sizes[0]; ++index) {
    element.spelling = arrays_.add(name.name(), fmt::to_string(index), name.mark);
    add_elements(element, sizes.subspan(1), names);
  }
}

SignalSyntax Unroller::written_out(const SignalSyntax& syntax, const Placed& placed) {
  SignalSyntax flat{syntax.role, syntax.direction};
  for (const Expression& name : syntax.names) {
    if (name.operands.size() > kMaxNesting) {
      reporter_.refuse(name.mark,
                       fmt::format("arrays are nested deeper than the limit of {}", kMaxNesting));
    }
    std::vector<Integer> sizes;
    for (const Expression& size : name.operands) {
      sizes.push_back(constants_.number(expander_.expanded(size, placed.frame())));
      if (sizes.back() > 0) continue;
      reporter_.fail(size.text,
                     fmt::format("an array's size must be positive, and this is {}; in a "
                                 "'for', a name gets each index with no brackets",
                                 sizes.back()));
    }
    add_elements(in_round(name, placed.round), sizes, flat.names);
  }
  if (syntax.type) flat.type = expander_.expanded_values(*syntax.type, placed.frame());
  if (syntax.step) flat.step = expander_.expanded(*syntax.step, placed.frame());
  if (syntax.from) flat.from = expander_.expanded_values(*syntax.from, placed.frame());
  if (syntax.safe) flat.safe = expander_.expanded_values(*syntax.safe, placed.frame());
  return flat;
}

}  // namespace shieldsynth::language
