// The part of `StepResolver` that reads comparisons and `in`, where values can have names.
#include <fmt/format.h>

#include <array>

#include "../maps/chart.hpp"
#include "lexer.hpp"
#include "resolver.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth::language {
namespace {

/// Null if the signal has no map, or its map no such zone.
const Zone* zone_named(const DeclaredSignal& named, std::string_view name) {
  const Map* map = named.signal.type.map.get();
  return map == nullptr ? nullptr : find_zone(*map, name);
}

}  // namespace

Term StepResolver::comparison(const Expression& left, Span relation, const Expression& right,
                              Span whole) {
  const bool is_order = relation != "==" && relation != "!=";
  const DeclaredSignal* left_type = named_type(left);
  const DeclaredSignal* right_type = named_type(right);
  const DeclaredSignal* type = left_type != nullptr ? left_type : right_type;
  if (type == nullptr && (is_real(left) || is_real(right)))
    return real_comparison(left, relation, right, whole);
  // Values that are numbers are ordered as numbers; an enumeration of words, as it is written.
  const bool by_code =
      type != nullptr && (!is_order || (type->signal.type.kind == TypeKind::enumeration &&
                                        !number_in_name(type->values->names().front())));
  if (by_code && (left.form == Form::choice || right.form == Form::choice) &&
      (!type->values->first_number() || (has_type_of(left, *type) && has_type_of(right, *type)))) {
    Term first = code_of(left, *type);
    return related(std::move(first), relation, code_of(right, *type));
  }
  if (by_code && left_type != nullptr && is_value_of(right, *left_type)) {
    if (const Span name = unquoted(right.text); zone_named(*left_type, name) != nullptr &&
                                                !left_type->values->find(name) &&
                                                !constants_.place(name)) {
      reporter_.fail(right.text, fmt::format("{} is a zone, not a waypoint; test it with 'in'",
                                             in_quotes(name)));
    }
    return related(typed(left).term, relation, constant_term(left_type->values->code(right)));
  }
  if (by_code && right_type != nullptr && is_value_of(left, *right_type)) {
    return related(constant_term(right_type->values->code(left)), relation, typed(right).term);
  }
  if (by_code && left_type != nullptr && right_type != nullptr) {
    if (left_type->values->has_names_of(*right_type->values)) {
      return related(typed(left).term, relation, typed(right).term);
    }
    if (!left_type->values->first_number() || !right_type->values->first_number()) {
      reporter_.fail(whole,
                     fmt::format("{} cannot be compared with {}", type_text(left_type->signal.type),
                                 type_text(right_type->signal.type)));
    }
  }
  return plain_comparison(left, relation, right);
}

const Zone& StepResolver::zone(const Expression& item, const DeclaredSignal& named) {
  const Reporter::Inside inside(reporter_, item.use);
  if (item.form == Form::sum && zone_named(named, item.text) != nullptr) {
    reporter_.fail(item.text, needs_quotes(item.text));
  }
  if (item.form != Form::name) reporter_.fail(item.text, "expected the name of a zone");
  const std::string name = constants_.value(item).text();
  if (const Zone* found = zone_named(named, name)) return *found;
  if (named.values->find(name)) {
    reporter_.fail(item.text,
                   fmt::format("{} is a waypoint, not a zone; compare with '=='", in_quotes(name)));
  }
  std::vector<std::string_view> known;
  for (const Zone& other : named.signal.type.map->zones) known.push_back(other.name);
  constants_.fail_unknown(item, "zone", known);
}

/// The codes of a zone, a value or a range of values; or nothing, if `item` is not constant.
std::optional<std::vector<Code>> StepResolver::listed_codes(const Expression& item,
                                                            const DeclaredSignal& named,
                                                            bool in_set) {
  if (named.signal.type.map != nullptr && item.form == Form::name) {
    const std::string name = constants_.value(item).text();
    if (!in_set || (zone_named(named, name) != nullptr && !named.values->find(name))) {
      return zone(item, named).waypoints;
    }
  }
  const bool is_constant = item.form != Form::range ? is_value_of(item, named)
                                                    : is_value_of(item.operands[0], named) &&
                                                          is_value_of(item.operands[1], named);
  if (!is_constant) return std::nullopt;
  return named.values->codes(item);
}

Term StepResolver::between(const Term& tested, Term low, Term high, Span place) {
  return make_term(Op::conjunction, 0, related(copy(tested, place), ">=", std::move(low)),
                   related(copy(tested, place), "<=", std::move(high)));
}

Term StepResolver::among_codes(const Term& tested, std::vector<Code> codes, Span place) {
  Term choices{Op::disjunction};
  sort_unique(codes);
  for (std::size_t first = 0, last = 0; first < codes.size(); first = ++last) {
    while (last + 1 < codes.size() && codes[last + 1] == codes[last] + 1) ++last;
    choices.operands.push_back(
        between(tested, constant_term(codes[first]), constant_term(codes[last]), place));
  }
  return choices;
}

Term StepResolver::member(const Expression& expression) {
  const Expression& left = expression.operands[0];
  const Expression& right = expression.operands[1];
  const Typed value = is_real(left) ? Typed{} : typed(left);
  const bool in_set = right.form == Form::set;
  const bool may_be_zone =
      right.form == Form::name && value.named != nullptr && value.named->signal.type.map != nullptr;
  if (right.form == Form::sum && value.named != nullptr &&
      zone_named(*value.named, right.text) != nullptr) {
    reporter_.fail(right.text, needs_quotes(right.text));
  }
  if (!in_set && right.form != Form::range && !may_be_zone) {
    reporter_.fail(right.text,
                   "expected a set such as {1, 3}, a range such as 2..5, or a zone of the "
                   "signal's map");
  }
  Term choices{Op::disjunction};
  std::vector<Code> codes;
  for (const Expression& item : in_set ? std::span(right.operands) : std::span(&right, 1)) {
    if (const auto more =
            value.named != nullptr ? listed_codes(item, *value.named, in_set) : std::nullopt) {
      codes.insert(codes.end(), more->begin(), more->end());
      if (codes.size() > 2 * kMaxWaypoints) sort_unique(codes);
    } else if (item.form == Form::range &&
               (is_real(left) || is_real(item.operands[0]) || is_real(item.operands[1]))) {
      Term above = real_comparison(left, ">=", item.operands[0], expression.text);
      Term below = real_comparison(left, "<=", item.operands[1], expression.text);
      if (!mentions_signal(item)) constants_.check_order(item);
      choices.operands.push_back(make_term(Op::conjunction, 0, std::move(above), std::move(below)));
    } else if (item.form == Form::range) {
      Typed low = number(item.operands[0]);
      Typed high = number(item.operands[1]);
      if (!mentions_signal(item)) constants_.check_order(item);
      std::array all{as_number(value, left), std::move(low), std::move(high)};
      align(all, expression.text);
      choices.operands.push_back(
          between(all[0].term, std::move(all[1].term), std::move(all[2].term), left.text));
    } else {
      choices.operands.push_back(comparison(left, "==", item, expression.text));
    }
  }
  Term listed = among_codes(value.term, std::move(codes), left.text);
  for (Term& more : listed.operands) {
    choices.operands.push_back(std::move(more));
  }
  return choices;
}

}  // namespace shieldsynth::language
