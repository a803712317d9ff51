#include "shieldsynth/correct/turns.hpp"

#include <fmt/format.h>

#include <bit>

namespace shieldsynth {

Turns::Turns(ir::Builder& builder, std::span<const Goal> goals) : builder_(builder), goals_(goals) {
  for (const Goal& goal : goals) {
    const std::string about = fmt::format("goal {}: {}", goal.name, goal.text);
    waited_.emplace_back();
    if (goal.patience > 0) {
      waited_.back() = builder.add_register({goal.name + std::string(kCountSuffix), about,
                                             "steps that it has waited, up to its patience"},
                                            static_cast<unsigned>(std::bit_width(goal.patience)));
    }
    overdue_.push_back(builder.add_register(
        {goal.name + "_overdue", about, "it has waited for longer than its patience"}, 1));
  }
  if (goals.size() < 2) {
    served_ = overdue_;
    return;
  }
  const auto width = static_cast<unsigned>(std::bit_width(goals.size() - 1));
  const ir::Id turn = turn_.emplace(builder.add_register(
      {.name = goals[0].name + "_turn", .holds = "which goal is served first, from this one on"},
      width));
  served_.assign(goals.size(), builder.truth(false));
  ir::Id taken = builder.truth(false);
  for (const bool has_wrapped : {false, true}) {
    for (std::size_t goal = 0; goal < goals.size(); ++goal) {
      const ir::Id is_past = builder.less(builder.constant(goal, width), turn);
      const ir::Id asks =
          has_wrapped ? overdue_[goal] : builder.both(overdue_[goal], builder.invert(is_past));
      served_[goal] = builder.either(served_[goal], builder.both(asks, builder.invert(taken)));
      taken = builder.either(taken, asks);
    }
  }
  for (std::size_t goal = 0; goal < goals.size(); ++goal)
    builder.named(served_[goal], goals[goal].name + "_served");
}

std::vector<GoalWords> Turns::close(std::span<const ir::Id> met, ir::Id allowed, ir::Id lapsed) {
  std::vector<GoalWords> words;
  ir::Id next_turn = turn_.value_or(ir::Id{});
  for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
    ir::Id runs_out = builder_.truth(true);
    if (const std::optional<ir::Id> waited = waited_[goal]) {
      const unsigned width = builder_.width(*waited);
      runs_out = builder_.is_value(*waited, goals_[goal].patience);
      const ir::Id more = builder_.add(*waited, builder_.resize(builder_.invert(runs_out), width));
      builder_.set_next(*waited, builder_.select(met[goal], builder_.constant(0, width), more));
    }
    builder_.set_next(overdue_[goal], builder_.both(builder_.invert(met[goal]),
                                                    builder_.either(overdue_[goal], runs_out)));
    if (turn_) {
      const auto of = [&](std::size_t n) {
        return builder_.constant(n % goals_.size(), builder_.width(next_turn));
      };
      next_turn = builder_.select(served_[goal], builder_.select(met[goal], of(goal + 1), of(goal)),
                                  next_turn);
    }
    words.push_back({met[goal], overdue_[goal],
                     builder_.both(served_[goal], builder_.invert(lapsed)), allowed});
  }
  if (turn_) builder_.set_next(*turn_, next_turn);
  return words;
}

}  // namespace shieldsynth
