#include "shieldsynth/plan/parts.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "shieldsynth/base/disjoint_sets.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {
namespace {

using Indices = std::vector<std::size_t>;

/// Numbers the signals, then the variables, and then the *statements*: rules, goals, preferences,
/// assumptions and promises. A goal is treated as a rule is, and a promise as an assumption.
class Splitter {
 public:
  explicit Splitter(const Specification& whole)
      : whole_(whole),
        first_output_(whole.input_count()),
        first_variable_(whole.signals.size()),
        first_rule_(first_variable_ + whole.variables.size()),
        first_goal_(first_rule_ + whole.rules.size()),
        first_preference_(first_goal_ + whole.goals.size()),
        first_assumption_(first_preference_ + whole.preferences.size()),
        first_promise_(first_assumption_ + whole.assumptions.size()),
        end_(first_promise_ + whole.promises.size()),
        reads_(end_),
        parts_(end_),
        promises_(end_) {
    for (const Signal& signal : whole.signals) numbers_.emplace(signal.name, numbers_.size());
    for (const auto& one : whole.variables) numbers_.emplace(one.signal.name, numbers_.size());
    std::size_t next = first_variable_;
    for (const auto& one : whole.variables) reads_[next++] = numbered(names_of(one.value));
    for (const Rule& rule : whole.rules) reads_[next++] = closed(names_in(rule));
    for (const Goal& goal : whole.goals) reads_[next++] = closed(names_of(goal.met));
    for (const auto& one : whole.preferences) reads_[next++] = closed(names_of(one.condition));
    for (const Rule& rule : whole.assumptions) reads_[next++] = closed(names_in(rule));
    for (const Goal& goal : whole.promises) reads_[next++] = closed(names_of(goal.met));
    for (const std::string& name : whole.priority) ranks_.emplace(numbers_.at(name), ranks_.size());
  }

  std::vector<Specification> split() {
    join_all();
    std::map<std::size_t, Indices> members;
    for (std::size_t i = first_output_; i < first_assumption_; ++i) {
      if (is_output(i) || i >= first_rule_) members[parts_.find(i)].push_back(i);
    }
    std::map<std::size_t, Indices> assumptions;
    for (std::size_t i = first_assumption_; i < end_; ++i)
      assumptions[promises_.find(i)].push_back(i);

    std::vector<Specification> result;
    std::set<std::size_t> used;
    for (auto& [leader, own] : members) {
      std::set<std::size_t> bearing;
      for (const std::size_t member : own) {
        for (const std::size_t read : reads_[member]) bearing.insert(promises_.find(read));
      }
      for (const std::size_t group : tied_[leader]) bearing.insert(group);
      for (const std::size_t group : bearing) {
        if (!assumptions.contains(group)) continue;
        own.insert(own.end(), assumptions[group].begin(), assumptions[group].end());
        used.insert(group);
      }
      result.push_back(part_with(own));
    }
    for (const auto& [group, own] : assumptions) {
      if (!used.contains(group)) result.push_back(part_with(own));
    }
    return result;
  }

 private:
  [[nodiscard]] bool is_output(std::size_t i) const {
    return i >= first_output_ && i < first_variable_;
  }

  static std::set<std::string_view> names_of(const Term& term) {
    std::set<std::string_view> names;
    add_names(term, names);
    return names;
  }
  [[nodiscard]] Indices numbered(const std::set<std::string_view>& names) const {
    Indices result;
    for (const std::string_view name : names) result.push_back(numbers_.at(name));
    return result;
  }
  /// With all that the variables among them read.
  [[nodiscard]] Indices closed(const std::set<std::string_view>& names) const {
    Indices result = numbered(names);
    std::set<std::size_t> seen(result.begin(), result.end());
    for (std::size_t done = 0; done < result.size(); ++done) {
      for (const std::size_t read : reads_[result[done]]) {
        if (seen.insert(read).second) result.push_back(read);
      }
    }
    return result;
  }

  void join_all() {
    for (std::size_t i = first_assumption_; i < end_; ++i) {
      for (const std::size_t read : reads_[i]) {
        if (read < first_output_) promises_.join(i, read);
      }
    }
    std::map<std::size_t, std::size_t> output_of;  // By group of assumptions that read any.
    for (std::size_t i = first_assumption_; i < end_; ++i) {
      for (const std::size_t read : reads_[i]) {
        if (is_output(read))
          parts_.join(read, output_of.emplace(promises_.find(i), read).first->second);
      }
    }
    for (std::size_t i = first_rule_; i < first_assumption_; ++i) {
      for (const std::size_t read : reads_[i]) {
        if (is_output(read)) parts_.join(i, read);
        const auto tie = output_of.find(promises_.find(read));
        if (tie != output_of.end()) parts_.join(i, tie->second);
      }
    }
    for (const auto& [group, output] : output_of) tied_[parts_.find(output)].push_back(group);
  }

  [[nodiscard]] Specification part_with(const Indices& members) const {
    Indices all = members;
    for (const std::size_t i : members) all.insert(all.end(), reads_[i].begin(), reads_[i].end());
    sort_unique(all);
    Specification part{.kind = whole_.kind, .resume = whole_.resume, .sources = whole_.sources};
    std::map<std::size_t, std::string> priority;
    for (const std::size_t i : all) {
      if (const auto rank = ranks_.find(i); rank != ranks_.end()) {
        priority[rank->second] = whole_.signals[i].name;
      }
      if (i < first_variable_) {
        part.signals.push_back(whole_.signals[i]);
      } else if (i < first_rule_) {
        part.variables.push_back(whole_.variables[i - first_variable_]);
      } else if (i < first_goal_) {
        part.rules.push_back(whole_.rules[i - first_rule_]);
      } else if (i < first_preference_) {
        part.goals.push_back(whole_.goals[i - first_goal_]);
      } else if (i < first_assumption_) {
        part.preferences.push_back(whole_.preferences[i - first_preference_]);
      } else if (i < first_promise_) {
        part.assumptions.push_back(whole_.assumptions[i - first_assumption_]);
      } else {
        part.promises.push_back(whole_.promises[i - first_promise_]);
      }
    }
    for (const auto& ranked : priority) part.priority.push_back(ranked.second);
    return part;
  }

  const Specification& whole_;
  std::size_t first_output_;
  std::size_t first_variable_;
  std::size_t first_rule_;
  std::size_t first_goal_;
  std::size_t first_preference_;
  std::size_t first_assumption_;
  std::size_t first_promise_;
  std::size_t end_;
  std::unordered_map<std::string_view, std::size_t> numbers_;
  std::map<std::size_t, std::size_t> ranks_;
  std::vector<Indices> reads_;
  DisjointSets parts_;     ///< Of outputs, rules and preferences.
  DisjointSets promises_;  ///< Of inputs and assumptions.
  std::map<std::size_t, Indices>
      tied_;  ///< By part: the groups of assumptions that read its outputs.
};

}  // namespace

std::vector<Specification> parts_of(const Specification& specification) {
  if (specification.latches.empty()) return Splitter(specification).split();
  return Splitter(with_latches_as_inputs(specification)).split();
}

}  // namespace shieldsynth
