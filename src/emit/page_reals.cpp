#include "page_reals.hpp"

#include <nlohmann/json.hpp>

#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {

nlohmann::json real_json(const SignalType& type, std::span<const Signal> signals) {
  using nlohmann::json;
  const RealForm& form = *type.real;
  if (form.shape == RealForm::Shape::steps) {
    return {{"shape", "steps"},
            {"from", form.from},
            {"text", steps_text(type)},
            {"size", static_cast<double>(form.step.numerator())},
            {"per", static_cast<double>(form.step.denominator())}};
  }
  json entry = {{"shape", form.shape == RealForm::Shape::input ? "input" : "output"},
                {"from", form.from},
                {"text", "real"},
                {"nanCode", form.nan_code}};
  entry["tests"] = entry["cells"] = entry["cases"] = json::array();
  const std::vector<std::size_t> group = group_of(form, signals);
  const auto sum_json = [&](const RealSum& sum) -> json {
    json terms = json::array();
    for (const auto& [place, factor] : sum.terms) terms.push_back({group[place], factor});
    return {{"terms", terms}, {"constant", sum.constant}};
  };
  for (const RealTest& test : form.tests) {
    entry["tests"].push_back({{"left", sum_json(test.left)},
                              {"right", sum_json(test.right)},
                              {"yes", test.yes},
                              {"no", test.no}});
  }
  // The first cell has the code 0 and starts at an infinity, which JSON cannot spell.
  for (std::size_t i = 1; i < form.cells.size(); ++i)
    entry["cells"].push_back({form.cells[i].start, form.cells[i].code});
  for (const RealCase& one : form.cases)
    entry["cases"].push_back({one.first_code, one.low, one.high});
  return entry;
}

}  // namespace shieldsynth
