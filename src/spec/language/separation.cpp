// The part of `StatementReader` that turns `separate` into a rule.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>
#include <utility>

#include "limits.hpp"
#include "shieldsynth/base/text.hpp"
#include "statement_reader.hpp"

namespace shieldsynth::language {
namespace {

Term meet_or_swap(const Signal& a, const Signal& b) {
  const auto flies_to = [](const Signal& vehicle, Term place) {
    return related(signal_term(vehicle.name), "==", std::move(place));
  };
  return make_term(
      Op::disjunction, 0, flies_to(a, signal_term(b.name)),
      make_term(Op::conjunction, 0, flies_to(a, start_of_leg(b)), flies_to(b, start_of_leg(a))));
}

}  // namespace

void StatementReader::add_vehicle(const Expression& name, std::vector<const Signal*>& fleet) {
  const std::string problem =
      fmt::format("'separate' takes outputs on a map, and {} is none", in_quotes(name.name()));
  const Signal& vehicle = names_.port(name, Direction::output, problem).signal;
  if (!vehicle.type.map) reporter_.fail(name.text, problem);
  if (fleet.size() == kMaxVehicles) {
    reporter_.refuse(name.text,
                     fmt::format("there are more vehicles than the limit of {}", kMaxVehicles));
  }
  for (const Signal* other : fleet) {
    const auto fail = [&](const std::string& fault) {
      reporter_.fail(name.text, fmt::format("{} and {} {}", in_quotes(other->name),
                                            in_quotes(vehicle.name), fault));
    };
    if (other == &vehicle)
      reporter_.fail(name.text, fmt::format("{} is listed twice", in_quotes(vehicle.name)));
    if (other->type.map != vehicle.type.map) fail("are on different maps");
    if (vehicle.from && vehicle.from == other->from) {
      fail(fmt::format("both start at the waypoint {}; give each its own, as in 'from {{A, B}}'",
                       in_quotes(vehicle.type.text(static_cast<Code>(*vehicle.from)))));
    }
  }
  fleet.push_back(&vehicle);
}

RuleDraft StatementReader::separation(const SeparateSyntax& syntax, const Placed& placed) {
  const Span place = cover(syntax.vehicles.front().text, syntax.vehicles.back().text);
  std::vector<std::string> written;
  std::vector<const Signal*> fleet;
  for (const Expression& listed : syntax.vehicles) {
    Expression item = expander_.expanded(listed, placed.frame());
    if (item.form != Form::name) reporter_.fail(item.text, "'separate' takes names of vehicles");
    written.emplace_back(item.name());
    for (const std::string_view name : arrays_.signals(item.name())) {
      item.spelling = name;
      add_vehicle(item, fleet);
    }
  }
  separated_pairs_ += fleet.size() * (fleet.size() - 1) / 2;
  if (constexpr std::size_t kMost = kMaxVehicles * (kMaxVehicles - 1) / 2; separated_pairs_ > kMost)
    reporter_.refuse(place,
                     fmt::format("there are more pairs of vehicles than the limit of {}", kMost));
  // An array whose size is a constant may well have one vehicle.
  if (fleet.size() == 1 && !arrays_.contains(written[0]))
    reporter_.fail(place, "'separate' takes an array of vehicles, or a list of two or more");

  Rule rule{.name = written[0] + "_separate",
            .text = fmt::format("no two of {} meet or swap", fmt::join(written, ", ")),
            .where = reporter_.locate(place)};
  Term clash = make_term(Op::disjunction, 0, constant_term(0));
  for (std::size_t i = 0; i < fleet.size(); ++i) {
    rule.vehicles.push_back(fleet[i]->name);
    for (std::size_t j = 0; j < i; ++j)
      clash.operands.push_back(meet_or_swap(*fleet[j], *fleet[i]));
  }
  rule.body = std::make_shared<const RuleBody>(forever(negated(std::move(clash))));
  return {.rule = std::move(rule), .may_be_renamed = true};
}

}  // namespace shieldsynth::language
