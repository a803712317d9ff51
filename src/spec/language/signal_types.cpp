// The part of `Scope` that reads types, and the values after `from` and `safe`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "limits.hpp"
#include "scope.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth::language {

std::string type_text(const SignalType& type) {
  if (type.kind == TypeKind::boolean) return "a Boolean";
  if (is_cut_into_cases(type)) return "a 'real'";
  if (type.real) return "a number in " + steps_text(type);
  if (type.kind == TypeKind::integer) return fmt::format("a number in {}..{}", type.low, type.high);
  if (type.kind == TypeKind::bits) return "a word of " + counted(type.bit_count, "bit");
  if (type.kind == TypeKind::waypoint) return "a waypoint of " + in_quotes(type.map->name);
  return "one of " + in_quotes(fmt::format("{{{}}}", fmt::join(type.names, ", ")));
}

SignalType Scope::bits_type(const Expression& size) {
  const Integer count = constants_.number(size);
  if (count < 1) {
    reporter_.fail(size.text, fmt::format("a word needs at least 1 bit, and this is {}", count));
  }
  if (count > kMaxWordBits) {
    reporter_.refuse(size.text, fmt::format("this type needs {} bits, and the limit is {}", count,
                                            kMaxWordBits));
  }
  return SignalType::bits(static_cast<unsigned>(count));
}

DeclaredSignal Scope::with_type(const SignalSyntax& syntax) {
  DeclaredSignal declared{.signal = {.direction = syntax.direction}, .role = syntax.role};
  if (!syntax.type) return declared;
  const Expression& written = *syntax.type;
  SignalType& type = declared.signal.type;
  if (syntax.step) {
    type = steps_type(written, *syntax.step);
  } else if (written.form == Form::range) {
    for (const Expression& end : written.operands) {
      if (constants_.value(end).form != Form::decimal) continue;
      reporter_.fail(end.text, fmt::format("a range of decimals needs a step, as in '{} step 0.01'",
                                           printable(on_one_line(written.text))));
    }
    const auto [low, high] = constants_.range(written);
    type = SignalType::integer(low, high);
    if (type.width() > kMaxIntegerBits) {
      reporter_.refuse(
          written.text,
          fmt::format("this type needs {} bits, and the limit is {}; wider data is 'bits[n]'",
                      type.width(), kMaxIntegerBits));
    }
  } else if (written.form == Form::set) {
    if (written.operands.empty()) reporter_.fail(written.text, "the type has no values");
    ValueNames& values = enumerations_.emplace_back("value", constants_, reporter_);
    for (const Expression& item : written.operands) values.declare(item);
    type = SignalType::enumeration(values.names());
    declared.values = &values;
  } else if (written.form == Form::select && written.operands.size() == 2 &&
             written.operands[0].text == "bits") {
    type = bits_type(written.operands[1]);
  } else if (written.form != Form::name) {
    reporter_.fail(
        written.text,
        "expected a type: a range such as 0..9, values such as {red, green}, 'bits[n]', or a map");
  } else if (const auto found = maps_.find(written.name()); found != maps_.end()) {
    type = SignalType::waypoint(found->second.second.map);
    declared.values = &found->second.second.waypoints;
  } else if (written.mark == "real") {
    type = real_type(syntax);
  } else if (written.mark == "bits") {
    reporter_.fail(written.text, "'bits' needs a width, as in 'bits[8]'");
  } else if (written.mark != "bool") {
    std::vector<std::string_view> known{"bool", "real"};
    for (const auto& [name, map] : maps_) known.push_back(name);
    constants_.fail_unknown(written, "type or map", known);
  }
  return declared;
}

Integer Scope::value_of_type(const Expression& written, const DeclaredSignal& declared) {
  if (declared.values != nullptr) return declared.values->code(written);
  const SignalType& type = declared.signal.type;
  if (type.real) {
    const Integer steps = steps_in(written, type.real->step);
    if (steps >= type.low && steps <= type.high) return steps;
    reporter_.fail(written.text,
                   fmt::format("{} is not {}", constants_.exact(written).text(), type_text(type)));
  }
  const bool is_truth =
      type.kind == TypeKind::boolean && constants_.value(written).form == Form::truth;
  const Integer value = is_truth ? constants_.value(written).number : constants_.number(written);
  const bool fits = type.kind == TypeKind::bits ? value <= 0 || width_of(0, value) <= type.bit_count
                                                : value <= type.high;
  if (value < type.low || !fits) {
    reporter_.fail(written.text, fmt::format("{} is not {}", value, type_text(type)));
  }
  return value;
}

std::vector<std::optional<Integer>> Scope::values_of_type(const std::optional<Expression>& written,
                                                          const DeclaredSignal& declared,
                                                          std::size_t count) {
  std::vector<std::optional<Integer>> values(count);
  if (!written || is_cut_into_cases(declared.signal.type)) return values;
  const Expression& given = *written;
  // The signals are declared even so, and the rules about them can be looked at.
  attempt([&] {
    if (given.form != Form::set) return values.assign(count, value_of_type(given, declared));
    if (given.operands.size() != count) {
      reporter_.fail(given.text, fmt::format("expected {}, one for each signal, not {}",
                                             counted(count, "value"), given.operands.size()));
    }
    for (std::size_t i = 0; i < count; ++i) values[i] = value_of_type(given.operands[i], declared);
  });
  return values;
}

}  // namespace shieldsynth::language
