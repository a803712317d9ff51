// The part of `StatementReader` that reads `at`.
#include <fmt/format.h>

#include <span>
#include <vector>

#include "shieldsynth/base/text.hpp"
#include "statement_reader.hpp"

namespace shieldsynth::language {

void StatementReader::add_positions(const SignalSyntax& syntax, const Placed& placed) {
  const Expression& written = syntax.at.value();
  const std::string problem = "'at' takes the input that says where the vehicle is";
  std::vector<Expression> inputs;
  for (const Expression& listed :
       written.form == Form::set ? std::span(written.operands) : std::span(&written, 1)) {
    Expression item = expander_.expanded(listed, placed.frame());
    if (item.form != Form::name) reporter_.fail(item.text, problem);
    for (const std::string_view name : arrays_.signals(item.name())) {
      item.spelling = name;
      inputs.push_back(item);
    }
  }
  std::vector<const Signal*> vehicles;
  for (const Expression& declared : syntax.names) {
    const std::string label = placed.label(declared.mark);
    for (const std::string_view name : arrays_.signals(label))
      vehicles.push_back(&names_.scope.find(name)->signal);
  }
  if (!vehicles[0]->type.map) reporter_.fail(written.text, "'at' goes with an output on a map");
  if (inputs.size() != vehicles.size()) {
    reporter_.fail(written.text, fmt::format("expected {}, one for each vehicle, not {}",
                                             counted(vehicles.size(), "input"), inputs.size()));
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const Signal& vehicle = *vehicles[i];
    const Signal& input = names_.port(inputs[i], Direction::input, problem).signal;
    if (input.type.map != vehicle.type.map) {
      reporter_.fail(inputs[i].text, fmt::format("{} is {}, but {} is {}", in_quotes(input.name),
                                                 type_text(input.type), in_quotes(vehicle.name),
                                                 type_text(vehicle.type)));
    }
    for (const auto& [other, position] : shared_.positions) {
      if ((other == vehicle.name) == (position == input.name)) continue;
      reporter_.fail(inputs[i].text,
                     fmt::format("{} is at {} already", in_quotes(other), in_quotes(position)));
    }
    shared_.positions.emplace(vehicle.name, input.name);
  }
}

}  // namespace shieldsynth::language
