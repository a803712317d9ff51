#include "plain/steering.hpp"

#include <algorithm>
#include <cstdlib>
#include <iterator>

#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth::plain {

Steering::Steering(const Specification& specification)
    : signals_(specification.signals), letters_(signals_) {
  for (const std::string& name : specification.priority) {
    priority_.push_back(std::ranges::find(signals_, name, &Signal::name) - signals_.begin());
  }
  for (const Signal& signal : signals_) narrows_ |= signal.safe.has_value();
  if (specification.preferences.empty()) return;
  narrows_ = true;
  const Observers observers = observe_as_run(specification, Context());
  preferences_ = observers.preferences;
  std::vector<ir::Id*> results;
  for (ir::Id& met : preferences_) results.push_back(&met);
  module_ = ir::swept(observers.module, results);
  memories_.push_back(ir::Interpreter(module_).state());
  numbers_[memories_[0]] = 0;
}

const Steering::Observed& Steering::observed(int recalled, int input, int design, int sent) const {
  const auto [entry, is_new] = observed_.try_emplace({recalled, input, design, sent});
  if (!is_new) return entry->second;
  const Letter as_sent = letters_.letter(input, sent);
  const Letter as_given = letters_.letter(input, design);
  Values values(as_sent.begin(), as_sent.end());
  for (std::size_t s = 0; s < signals_.size(); ++s) {
    if (signals_[s].is_output()) values.emplace_back(as_given[s]);
  }
  ir::Interpreter interpreter(module_);
  interpreter.set_state(memories_[recalled]);
  interpreter.evaluate(values);
  for (const ir::Id met : preferences_) entry->second.met.push_back(interpreter.holds(met));
  interpreter.advance();
  const auto [number, is_unseen] = numbers_.try_emplace(interpreter.state(), memories_.size());
  if (is_unseen) memories_.push_back(interpreter.state());
  entry->second.next = number->second;
  return entry->second;
}

int Steering::next(int recalled, int input, int sent) const {
  return preferences_.empty() ? 0 : observed(recalled, input, sent, sent).next;
}

std::vector<int> Steering::narrowed(std::vector<int> correct, int recalled, int input,
                                    int design) const {
  const auto narrow = [&](const auto& is_wanted) {
    std::vector<int> left;
    std::ranges::copy_if(correct, std::back_inserter(left),
                         [&](int sent) { return sent == design || is_wanted(sent); });
    if (!left.empty()) correct = left;
  };
  for (std::size_t p = 0; p < preferences_.size(); ++p) {
    narrow([&](int sent) -> bool { return observed(recalled, input, design, sent).met[p]; });
  }
  for (std::size_t s = 0; s < signals_.size(); ++s) {
    if (!signals_[s].safe) continue;
    const auto safe = static_cast<std::int64_t>(signals_[s].safe.value());
    const std::int64_t given = letters_.number(s, design);
    narrow([&](int sent) {
      const std::int64_t value = letters_.number(s, sent);
      if (signals_[s].type.kind != TypeKind::integer) return value == given || value == safe;
      return std::min(given, safe) <= value && value <= std::max(given, safe);
    });
  }
  return correct;
}

const std::vector<std::int64_t>& Steering::costs(int sent, int design) const {
  const std::size_t outputs = letters_.outputs();
  costs_.resize(outputs * outputs);
  std::vector<std::int64_t>& costs = costs_[sent * outputs + design];
  if (!costs.empty()) return costs;
  for (const std::size_t s : priority_) costs.push_back(letters_.distance(s, sent, design));
  costs.push_back(0);
  for (std::size_t s = 0; s < signals_.size(); ++s) {
    if (!signals_[s].is_output() || std::ranges::count(priority_, s) > 0) continue;
    costs.back() += letters_.distance(s, sent, design);
  }
  for (std::size_t s = 0; s < signals_.size(); ++s) {
    if (!signals_[s].safe || signals_[s].type.kind != TypeKind::enumeration) continue;
    const auto safe = static_cast<std::int64_t>(signals_[s].safe.value());
    costs.push_back(std::abs(letters_.number(s, sent) - safe));
  }
  return costs;
}

}  // namespace shieldsynth::plain
