#include <fmt/format.h>

#include "../maps/map_file.hpp"
#include "lexer.hpp"
#include "limits.hpp"
#include "resolver.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

Term related(Term left, Span relation, Term right) {
  if (relation == ">" || relation == "<=") std::swap(left, right);
  const Op op = relation == "==" || relation == "!=" ? Op::equal : Op::less;
  Term term = make_term(op, 0, std::move(left), std::move(right));
  return relation == "!=" || relation == "<=" || relation == ">=" ? negated(std::move(term)) : term;
}

}  // namespace

std::optional<Op> connective(Form form) {
  if (form == Form::negation) return Op::negation;
  if (form == Form::conjunction) return Op::conjunction;
  if (form == Form::disjunction) return Op::disjunction;
  if (form == Form::implication) return Op::implication;
  if (form == Form::equivalence) return Op::equivalence;
  return std::nullopt;
}

Term StepResolver::condition(const Expression& expression) {
  Typed value = typed(expression);
  if (value.is_condition) return std::move(value.term);
  reporter_.fail(expression.text,
                 fmt::format("expected a condition, but {} is {}; compare it with something",
                             in_quotes(on_one_line(expression.text)),
                             value.named != nullptr ? type_text(value.named->signal.type)
                                                    : std::string("a number")));
}

void StepResolver::count_term(Span place) {
  if (++terms_ <= kMaxTerms) return;
  reporter_.refuse(place,
                   fmt::format("the formula has more parts than the limit of {}", kMaxTerms));
}

Term StepResolver::copy(const Term& term, Span place) {
  count_term(place);
  Term result{.op = term.op, .value = term.value, .signal = term.signal};
  for (const Term& operand : term.operands) result.operands.push_back(copy(operand, place));
  return result;
}

StepResolver::Typed StepResolver::typed(const Expression& expression) {
  count_term(expression.mark);
  if (const std::optional<Op> op = connective(expression.form)) {
    return {of_each_operand(*op, expression, expression.operands.size(),
                            [&](const Expression& operand) { return condition(operand); })};
  }
  switch (expression.form) {
    case Form::name:
      return name(expression);
    case Form::number:
    case Form::truth:
      return constant(expression);
    case Form::sum:
      return sum(expression);
    case Form::product:
      return product(expression);
    case Form::minus:
      return scaled(number(expression.operands[0]), -1, expression.text);
    case Form::comparison:
      return {comparison(expression.operands[0], expression.mark, expression.operands[1])};
    case Form::member:
      return {member(expression.operands[0], expression.operands[1])};
    case Form::prev:
    case Form::rose:
    case Form::fell:
    case Form::stable:
      return looking_back(expression);
    default:
      reporter_.fail(expression.mark,
                     fmt::format("'{}' speaks of later steps, so it cannot stand in a comparison, "
                                 "a sum, an edge's guard or the brackets of 'prev' and its kin",
                                 expression.mark));
  }
}

StepResolver::Typed StepResolver::name(const Expression& expression) {
  const std::string_view text = unquoted(expression.mark);
  if (const DeclaredSignal* declared = scope_.find(text)) {
    const SignalType& type = declared->signal.type;
    return {{.op = Op::signal, .signal = declared->signal.name},
            type.low,
            type.high,
            type.kind == TypeKind::boolean,
            declared->values != nullptr ? declared : nullptr};
  }
  if (constants_.place(text)) return constant(expression);
  if (const std::optional<std::string> meaning = scope_.other_meaning(text)) {
    reporter_.fail(expression.mark,
                   fmt::format("expected a signal, but {} is {}", in_quotes(text), *meaning));
  }
  std::vector<std::string_view> known = scope_.signal_names();
  for (const std::string_view constant : constants_.names()) known.push_back(constant);
  known.insert(known.end(), {"true", "false"});
  constants_.fail_unknown(expression.mark, "name", known);
}

StepResolver::Typed StepResolver::constant(const Expression& expression) {
  const ConstantValue found = constants_.value(expression);
  const bool is_truth = found.form == Form::truth;
  const std::int64_t value = is_truth ? found.number : constants_.number(expression);
  return {constant_term(value), value, value, is_truth};
}

StepResolver::Typed StepResolver::as_number(Typed value, const Expression& expression) {
  if (value.named == nullptr) return {std::move(value.term), value.low, value.high, false};
  const std::optional<std::int64_t> first = value.named->values->first_number();
  if (!first) {
    reporter_.fail(expression.text, fmt::format("expected a number, but {} is {}",
                                                in_quotes(on_one_line(expression.text)),
                                                type_text(value.named->signal.type)));
  }
  return {make_term(Op::sum, 0, std::move(value.term), constant_term(*first)), value.low + *first,
          value.high + *first, false};
}

StepResolver::Typed StepResolver::scaled(Typed value, std::int64_t factor, Span place) {
  const std::int64_t a = constants_.product(value.low, factor, place);
  const std::int64_t b = constants_.product(value.high, factor, place);
  return {a == b ? constant_term(a) : make_term(Op::scale, factor, std::move(value.term)),
          std::min(a, b), std::max(a, b), false};
}

StepResolver::Typed StepResolver::sum(const Expression& expression) {
  Typed total{.high = 0, .is_condition = false};
  total.term =
      of_each_operand(Op::sum, expression, expression.operands.size(), [&](const Expression& part) {
        Typed value = number(part);
        total.low = constants_.sum(total.low, value.low, expression.text);
        total.high = constants_.sum(total.high, value.high, expression.text);
        return std::move(value.term);
      });
  return total;
}

StepResolver::Typed StepResolver::product(const Expression& expression) {
  std::optional<Typed> varying;
  std::int64_t factor = 1;
  for (const Expression& operand : expression.operands) {
    Typed value = number(operand);
    if (value.low == value.high) {
      factor = constants_.product(factor, value.low, expression.text);
    } else if (varying) {
      reporter_.fail(expression.text, "a signal can be multiplied only by a constant");
    } else {
      varying = std::move(value);
    }
  }
  return scaled(varying ? std::move(*varying) : Typed{constant_term(1), 1, 1}, factor,
                expression.text);
}

StepResolver::Typed StepResolver::looking_back(const Expression& expression) {
  if (steps_back_ == kMaxPrevDepth) {
    reporter_.refuse(expression.mark,
                     fmt::format("this looks back more steps than the limit of {}", kMaxPrevDepth));
  }
  const Expression& operand = expression.operands[0];
  const bool is_edge = expression.form == Form::rose || expression.form == Form::fell;
  Typed now;
  ++steps_back_;
  const bool known = attempt([&] { now = is_edge ? Typed{condition(operand)} : typed(operand); });
  --steps_back_;
  if (!known) throw Abandoned{};
  if (expression.form == Form::prev) {
    now.term = make_term(Op::prev, 0, std::move(now.term));
    return now;
  }
  Term before = make_term(Op::prev, 0, copy(now.term, expression.mark));
  const Span relation = !is_edge ? "==" : expression.form == Form::rose ? ">" : "<";
  return {related(std::move(now.term), relation, std::move(before))};
}

const DeclaredSignal* StepResolver::named_type(const Expression& expression) const {
  if (expression.form == Form::prev) return named_type(expression.operands[0]);
  if (expression.form != Form::name) return nullptr;
  const DeclaredSignal* declared = scope_.find(unquoted(expression.mark));
  return declared != nullptr && declared->values != nullptr ? declared : nullptr;
}

bool StepResolver::mentions_signal(const Expression& expression) const {
  if (expression.form == Form::name) return scope_.find(unquoted(expression.mark)) != nullptr;
  return std::ranges::any_of(expression.operands,
                             [&](const Expression& operand) { return mentions_signal(operand); });
}

/// A value hides a signal of its name, so that `mode == busy` reads well beside `input busy`.
bool StepResolver::is_value_of(const Expression& expression, const DeclaredSignal& named) const {
  if (!mentions_signal(expression)) return true;
  if (expression.form != Form::name || !named.values->find(unquoted(expression.mark))) return false;
  if (const DeclaredSignal* signal = named_type(expression);
      signal != nullptr && signal->values->names() == named.values->names()) {
    reporter_.fail(expression.mark, fmt::format("{} could be the signal or the value; rename one",
                                                in_quotes(unquoted(expression.mark))));
  }
  return true;
}

Term StepResolver::comparison(const Expression& left, Span relation, const Expression& right) {
  const bool is_order = relation != "==" && relation != "!=";
  const DeclaredSignal* left_type = named_type(left);
  const DeclaredSignal* right_type = named_type(right);
  const DeclaredSignal* type = left_type != nullptr ? left_type : right_type;
  // Values that are numbers are ordered as numbers; an enumeration of words, as it is written.
  const bool by_code =
      type != nullptr && (!is_order || (type->signal.type.kind == TypeKind::enumeration &&
                                        !number_in_name(type->values->names().front())));
  if (by_code && left_type != nullptr && is_value_of(right, *left_type)) {
    return related(typed(left).term, relation, constant_term(left_type->values->code(right)));
  }
  if (by_code && right_type != nullptr && is_value_of(left, *right_type)) {
    return related(constant_term(right_type->values->code(left)), relation, typed(right).term);
  }
  if (by_code && left_type != nullptr && right_type != nullptr) {
    if (left_type->values->names() == right_type->values->names()) {
      return related(typed(left).term, relation, typed(right).term);
    }
    if (!left_type->values->first_number() || !right_type->values->first_number()) {
      reporter_.fail(cover(left.text, right.text),
                     fmt::format("{} cannot be compared with {}", type_text(left_type->signal.type),
                                 type_text(right_type->signal.type)));
    }
  }
  Term first = number(left).term;
  return related(std::move(first), relation, number(right).term);
}

/// The codes of a zone, a value or a range of values; or nothing, if `item` is not constant.
std::optional<std::vector<Code>> StepResolver::listed_codes(const Expression& item,
                                                            const DeclaredSignal& named,
                                                            bool in_set) {
  const Map* map = named.signal.type.map.get();
  if (map != nullptr && item.form == Form::name) {
    const std::string name = constants_.value(item).text();
    const auto zone = std::ranges::find(map->zones, name, &Zone::name);
    const bool is_waypoint = in_set && named.values->find(name);
    if (zone != map->zones.end() && !is_waypoint) return zone->waypoints;
    if (!in_set) {
      std::vector<std::string_view> known;
      for (const Zone& other : map->zones) known.push_back(other.name);
      constants_.fail_unknown(item.mark, "zone", known);
    }
  }
  const bool is_constant = item.form != Form::range ? is_value_of(item, named)
                                                    : is_value_of(item.operands[0], named) &&
                                                          is_value_of(item.operands[1], named);
  if (!is_constant) return std::nullopt;
  return named.values->codes(item);
}

Term StepResolver::member(const Expression& left, const Expression& right) {
  const Typed value = typed(left);
  const bool in_set = right.form == Form::set;
  const bool may_be_zone =
      right.form == Form::name && value.named != nullptr && value.named->signal.type.map != nullptr;
  if (!in_set && right.form != Form::range && !may_be_zone) {
    reporter_.fail(right.text,
                   "expected a set such as {1, 3}, a range such as 2..5, or a zone of the "
                   "signal's map");
  }
  Term choices{Op::disjunction};
  const auto add_between = [&](const Term& tested, Term low, Term high) {
    choices.operands.push_back(make_term(Op::conjunction, 0,
                                         related(copy(tested, left.text), ">=", std::move(low)),
                                         related(copy(tested, left.text), "<=", std::move(high))));
  };
  std::vector<Code> codes;
  for (const Expression& item : in_set ? std::span(right.operands) : std::span(&right, 1)) {
    if (const auto more =
            value.named != nullptr ? listed_codes(item, *value.named, in_set) : std::nullopt) {
      codes.insert(codes.end(), more->begin(), more->end());
      if (codes.size() > 2 * kMaxWaypoints) sort_unique(codes);
    } else if (item.form == Form::range) {
      Typed low = number(item.operands[0]);
      Typed high = number(item.operands[1]);
      if (!mentions_signal(item)) constants_.range(item);
      add_between(as_number(value, left).term, std::move(low.term), std::move(high.term));
    } else {
      choices.operands.push_back(comparison(left, "==", item));
    }
  }
  sort_unique(codes);
  for (std::size_t first = 0, last = 0; first < codes.size(); first = ++last) {
    while (last + 1 < codes.size() && codes[last + 1] == codes[last] + 1) ++last;
    add_between(value.term, constant_term(codes[first]), constant_term(codes[last]));
  }
  return choices;
}

}  // namespace shieldsynth::language
