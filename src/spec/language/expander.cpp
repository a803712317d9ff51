#include "expander.hpp"

#include <fmt/format.h>

#include <utility>

#include "expression_parser.hpp"
#include "limits.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

const Use* use_of(const Frame* frame) { return frame == nullptr ? nullptr : frame->use; }

/// The innermost binding of `name` and its frame, or nulls.
std::pair<const Frame::Binding*, const Frame*> binding_of(std::string_view name,
                                                          const Frame* frame) {
  for (; frame != nullptr; frame = frame->outer) {
    const auto found = frame->bindings.find(name);
    if (found != frame->bindings.end()) return {&found->second, frame};
  }
  return {};
}

/// Without its operands.
Expression head_of(const Expression& written, const Frame* frame) {
  return {.form = written.form,
          .text = written.text,
          .mark = written.mark,
          .value = written.value,
          .spelling = written.spelling,
          .use = use_of(frame)};
}

}  // namespace

Expander::Expander(std::span<const FileSyntax> files, const Arrays& arrays, Constants& constants,
                   Reporter& reporter, const Context& context)
    : arrays_(arrays), constants_(constants), reporter_(reporter), context_(context) {
  for (const FileSyntax& file : files) {
    for (const DefSyntax& def : file.block.defs) {
      const std::string_view called = unquoted(def.name);
      const std::optional<Span> constant = constants.place(called);
      const auto [first, added] = defs_.emplace(called, &def);
      if (added && !constant) continue;
      attempt([&, other = constant.value_or(first->second->name)] {
        reporter.fail(
            def.name,
            fmt::format("{} is a {} already", in_quotes(called), constant ? "constant" : "def"),
            other, "it is declared here");
      });
    }
  }
}

std::optional<Span> Expander::place_of_def(std::string_view name) const {
  const auto found = defs_.find(name);
  if (found == defs_.end()) return std::nullopt;
  return found->second->name;
}

std::vector<std::string_view> Expander::def_names() const {
  std::vector<std::string_view> names;
  names.reserve(defs_.size());
  for (const auto& entry : defs_) names.push_back(entry.first);
  return names;
}

std::string Expander::text_of(const Expression& written, const Frame* frame) {
  if (frame == nullptr) return on_one_line(written.text);
  return on_one_line(written.text, [&](Span token) {
    const Frame::Binding* binding = binding_of(unquoted(token), frame).first;
    if (binding == nullptr || binding->value.spelling.empty()) return token;
    const Span after = written.text.substr(cover(written.text, token).size());
    const Span next = first_token(after).text;
    return next == "[" || next == "(" ? token : binding->value.spelling;
  });
}

Expression Expander::expanded(const Expression& expression, const Frame* frame) {
  if (depth_ == 0) terms_ = 0;
  return walk(expression, frame);
}

Expression Expander::expanded_values(const Expression& expression, const Frame* frame) {
  if (expression.form == Form::name && binding_of(expression.name(), frame).first == nullptr) {
    return head_of(expression, frame);
  }
  if (expression.form != Form::set) return expanded(expression, frame);
  Expression set = head_of(expression, frame);
  for (const Expression& item : expression.operands)
    set.add(expanded_values(item, frame), reporter_);
  return set;
}

void Expander::count(const Expression& expression, const Frame* frame) {
  if (++terms_ % 4096 == 0) context_.check();
  if (terms_ > kMaxTerms) {
    reporter_.refuse(expression.text,
                     fmt::format("the formula has more parts than the limit of {}", kMaxTerms));
  }
  if (frame != nullptr && ++all_terms_ > kMaxExpandedTerms) {
    reporter_.refuse(
        expression.text,
        fmt::format("loops and defs write out more parts than the limit of {}", kMaxExpandedTerms));
  }
}

void Expander::count_tree(const Expression& expression, const Frame* frame) {
  count(expression, frame);
  for (const Expression& operand : expression.operands) count_tree(operand, frame);
}

Expression Expander::walk(const Expression& expression, const Frame* frame) {
  const Reporter::Inside inside(reporter_, use_of(frame));
  count(expression, frame);
  if (++depth_ > kMaxHeight) {
    reporter_.refuse(expression.mark,
                     fmt::format("operators are nested deeper than the limit of {}", kMaxHeight));
  }
  Expression result;
  const bool sound = attempt([&] {
    const Form form = expression.form;
    result = form == Form::name || form == Form::call ? name(expression, frame)
             : form == Form::select                   ? select(expression, frame)
             : form == Form::choice                   ? choice(expression, frame)
             : form == Form::gathering                ? gathering(expression, frame)
                                                      : walk_operands(expression, frame);
  });
  --depth_;
  if (!sound) throw Abandoned{};
  return result;
}

Expression Expander::walk_operands(const Expression& expression, const Frame* frame) {
  Expression result = head_of(expression, frame);
  result.operands.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) result.add(walk(operand, frame), reporter_);
  return result;
}

Expression Expander::name(const Expression& expression, const Frame* frame) {
  const auto [binding, home] = binding_of(expression.name(), frame);
  if (binding != nullptr && binding->def != nullptr)
    return use_def(*binding->def, home, expression, frame);
  if (const auto found = defs_.find(expression.name());
      binding == nullptr && found != defs_.end()) {
    return use_def(*found->second, nullptr, expression, frame);
  }
  if (expression.form == Form::call) {
    std::vector<std::string_view> known = def_names();
    for (const std::string_view function : function_names()) known.push_back(function);
    constants_.fail_unknown(expression, "def", known);
  }
  if (binding == nullptr) return head_of(expression, frame);
  count_tree(binding->value, frame);
  Expression value = binding->value;
  // An error of type shows where the value is put, and an unknown name where it was written.
  value.text = expression.text;
  if (value.use == nullptr || value.use == home->use->outer) value.use = use_of(frame);
  if (binding->is_element) value.mark = expression.mark;
  return value;
}

Expression Expander::use_def(const DefSyntax& def, const Frame* home, const Expression& use,
                             const Frame* frame) {
  const std::string_view called = unquoted(def.name);
  for (const Use* around = use_of(frame); around != nullptr; around = around->outer) {
    if (around->name.data() != def.name.data()) continue;
    reporter_.fail(use.mark, fmt::format("{} is defined by itself; for a value that depends on its "
                                         "own past, write a 'var'",
                                         in_quotes(called)));
  }
  if (use.operands.size() != def.parameters.size()) {
    reporter_.fail(use.text,
                   fmt::format("{} takes {}, not {}", in_quotes(called),
                               counted(def.parameters.size(), "argument"), use.operands.size()),
                   def.name, "it is declared here");
  }
  Frame inner{home, keep({use_of(frame), use.text, def.name})};
  for (std::size_t i = 0; i < def.parameters.size(); ++i) {
    inner.bindings.emplace(unquoted(def.parameters[i]),
                           Frame::Binding{walk(use.operands[i], frame)});
  }
  return walk(def.body, &inner);
}

Expression Expander::select(const Expression& expression, const Frame* frame) {
  const Expression& written = expression.operands[0];
  const Frame::Binding* binding =
      written.form == Form::name ? binding_of(written.name(), frame).first : nullptr;
  const bool is_whole = binding != nullptr && binding->is_element;
  Expression whole = is_whole ? head_of(written, frame) : walk(written, frame);
  if (whole.form != Form::name || !arrays_.contains(whole.name())) {
    Expression bits = head_of(expression, frame);
    bits.add(std::move(whole), reporter_);
    for (const Expression& end : std::span(expression.operands).subspan(1))
      bits.add(walk(end, frame), reporter_);
    return bits;
  }
  if (expression.operands.size() > 2) {
    reporter_.fail(expression.text,
                   fmt::format("{} is an array, and takes one index", in_quotes(whole.name())));
  }
  const Expression index = walk(expression.operands[1], frame);
  if (constants_.is_doubtful(whole)) throw Abandoned{};
  // A loop over names gives elements whose indices are names.
  const bool is_name = index.form == Form::name && arrays_.has_named_indices(whole.name());
  if (!is_name && !constants_.is_known(index)) {
    if (index.form == Form::name && constants_.is_doubtful(index)) throw Abandoned{};
    reporter_.fail(
        index.text,
        fmt::format("an index must be a constant, and {} is none; to choose by a signal, "
                    "write 'any(i in 0..3: x == i && a[i])'",
                    in_quotes(on_one_line(index.text))));
  }
  const Span place = expression.text;
  return {.text = place,
          .mark = place,
          .spelling = arrays_.element(whole.name(), constants_.value(index).text(), place),
          .use = use_of(frame)};
}

/// In a loop or a def, a constant condition drops the other branch, which may be past an array's
/// end.
Expression Expander::choice(const Expression& expression, const Frame* frame) {
  Expression condition = walk(expression.operands[0], frame);
  if (frame != nullptr && constants_.is_known(condition)) {
    return walk(expression.operands[constants_.truth(condition) ? 1 : 2], frame);
  }
  Expression result = head_of(expression, frame);
  result.add(std::move(condition), reporter_);
  result.add(walk(expression.operands[1], frame), reporter_);
  result.add(walk(expression.operands[2], frame), reporter_);
  return result;
}

Expression Expander::gathering(const Expression& expression, const Frame* frame) {
  const Span index = expression.operands[0].mark;
  Expression result = head_of(expression, frame);
  const bool is_sum = expression.mark == "sum";
  const bool is_all = expression.mark == "all";
  result.form = is_sum ? Form::sum : is_all ? Form::conjunction : Form::disjunction;
  for (Expression& value : index_values(expression.operands[1], frame, kMaxTerms)) {
    Frame round{frame, keep({use_of(frame), index, index, constants_.value(value).text()})};
    round.bindings.emplace(unquoted(index), Frame::Binding{std::move(value)});
    result.add(walk(expression.operands[2], &round), reporter_);
  }
  if (result.operands.empty()) {
    result.form = is_sum ? Form::number : Form::truth;
    result.value = is_all ? 1 : 0;
    result.spelling = is_sum ? "0" : is_all ? "true" : "false";
  }
  return result;
}

Expression Expander::number(Integer value, const Expression& place) {
  return {.form = Form::number,
          .text = place.text,
          .mark = place.text,
          .value = value,
          .spelling = *numerals_.insert(fmt::to_string(value)).first};
}

Expression Expander::settled(Expression constant) {
  const ConstantValue found = constants_.value(constant);
  if (found.form == Form::number) return number(found.number, constant);
  if (found.form == Form::wide_number || found.form == Form::decimal) return constant;
  const std::string_view truth = found.number != 0 ? "true" : "false";
  return {.form = found.form,
          .text = constant.text,
          .mark = constant.text,
          .value = found.number,
          .spelling = found.form == Form::name ? found.name : truth};
}

std::vector<Expression> Expander::index_values(const Expression& values, const Frame* frame,
                                               std::size_t most) {
  if (values.form != Form::range && values.form != Form::set) {
    reporter_.fail(values.text, "expected a range such as 0..7, or a set such as {1, 5}");
  }
  std::vector<Expression> all;
  for (const Expression& written :
       values.form == Form::set ? std::span(values.operands) : std::span(&values, 1)) {
    const Expression item = expanded(written, frame);
    if (item.form != Form::range) {
      all.push_back(settled(item));
      continue;
    }
    // A computed range may be empty, as `i + 1..N - 1` is in the last round; `7..0` is a slip.
    if (written.operands[0].form == Form::number && written.operands[1].form == Form::number) {
      constants_.range(item);
    }
    const Integer low = constants_.number(item.operands[0]);
    const Integer high = constants_.number(item.operands[1]);
    if (high - low + std::ssize(all) >= static_cast<Integer>(most)) {
      reporter_.refuse(item.text,
                       fmt::format("the index takes more values than the limit of {}", most));
    }
    for (Integer value = low; value <= high; ++value) all.push_back(number(value, item));
  }
  return all;
}

}  // namespace shieldsynth::language
