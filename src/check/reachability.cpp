// Property-directed reachability, Bradley's IC3, over facts in place of latches.
//
// Frame n holds at least the states that n cycles can reach, and is a list of *cubes* that it
// leaves out. A cube says of some facts whether they hold. A state with an alarm is traced back
// from frame to frame until its cube has no predecessor; then the cube is widened and left out.
// Once two frames are equal, they are the invariant.
#include <algorithm>
#include <utility>

#include "question.hpp"

namespace shieldsynth::check {
namespace {

class Frames {
 public:
  Frames(Question& question, const Wires& facts, Literal known, Effort effort,
         const Context& context)
      : graph_(question.graph),
        facts_(facts),
        known_(known),
        alarm_(graph_.any(question.alarms)),
        start_(graph_),
        solver_(graph_, sat::Solver::Start::anywhere, effort, context) {
    start_.evaluate();
    solver_.add({solver_.at(known, 0)});
    for (const Literal fact : facts) {
      solver_.at(fact, 0);
      solver_.at(fact, 1);
    }
    frames_.push_back({solver_.fresh()});
    for (const Literal latch : graph_.latches())
      solver_.add({-frames_[0].active, -solver_.at(latch, 0)});
  }

  std::optional<Literal> run() {
    while (true) {
      while (solver_.solve({frames_.back().active, solver_.at(alarm_, 0)})) {
        if (!block(present_cube())) return std::nullopt;
      }
      frames_.push_back({solver_.fresh()});
      solver_.add({-frames_[frames_.size() - 2].active, frames_.back().active});
      for (std::size_t level = 1; level + 1 < frames_.size(); ++level) {
        for (const Wires& cube : std::exchange(frames_[level].cubes, {})) {
          if (is_entered(cube, level)) {
            frames_[level].cubes.push_back(cube);
          } else {
            leave_out(cube, level + 1);
          }
        }
        if (frames_[level].cubes.empty()) return invariant_from(level);
      }
    }
  }

 private:
  struct Frame {
    int active;                ///< Switches this frame on, and with it all later ones.
    std::vector<Wires> cubes;  ///< Those that the next frame does not leave out.
  };

  Wires present_cube() {
    Wires cube;
    for (const Literal fact : facts_)
      cube.push_back(solver_.holds(fact, 0) ? fact : inverted(fact));
    return cube;
  }

  [[nodiscard]] bool has_start(const Wires& cube) const {
    return std::ranges::all_of(cube, [&](Literal fact) { return start_.holds(fact); });
  }

  /// Whether a cycle with no alarm leads into the cube from the rest of a frame.
  bool is_entered(const Wires& cube, std::size_t from) {
    std::vector<int> assumed{frames_[from].active, -solver_.at(alarm_, 0)};
    std::vector<int> outside;
    for (const Literal fact : cube) {
      assumed.push_back(solver_.at(fact, 1));
      outside.push_back(-solver_.at(fact, 0));
    }
    return solver_.solve(assumed, outside);
  }

  /// What the last answer no needed of a cube, and enough to keep the start out.
  Wires needed_of(const Wires& cube) {
    Wires needed;
    for (const Literal fact : cube) {
      if (solver_.was_needed(solver_.at(fact, 1))) needed.push_back(fact);
    }
    if (has_start(needed)) {
      needed.push_back(*std::ranges::find_if(cube, [&](Literal f) { return !start_.holds(f); }));
    }
    return needed;
  }

  /// Drops the last facts first, as those are the least plain.
  Wires widened(Wires cube, std::size_t from) {
    for (const Literal fact : Wires(cube.rbegin(), cube.rend())) {
      Wires fewer = cube;
      if (std::erase(fewer, fact) > 0 && !has_start(fewer) && !is_entered(fewer, from))
        cube = needed_of(fewer);
    }
    return cube;
  }

  /// Takes a cube out of the last frame. False if it is traced back to the start.
  bool block(Wires first) {
    for (std::vector<Wires> chain{std::move(first)}; !chain.empty();) {
      std::size_t level = frames_.size() - chain.size();
      if (level == 0 || has_start(chain.back())) return false;
      if (is_entered(chain.back(), level - 1)) {
        chain.push_back(present_cube());
        continue;
      }
      const Wires cube = widened(needed_of(chain.back()), level - 1);
      while (level + 1 < frames_.size() && !is_entered(cube, level)) ++level;
      leave_out(cube, level);
      chain.pop_back();
    }
    return true;
  }

  void leave_out(const Wires& cube, std::size_t level) {
    std::vector<int> clause{-frames_[level].active};
    for (const Literal fact : cube) clause.push_back(-solver_.at(fact, 0));
    solver_.add(clause);
    frames_[level].cubes.push_back(cube);
  }

  Literal invariant_from(std::size_t level) {
    Wires left_out;
    for (; level < frames_.size(); ++level) {
      for (Wires cube : frames_[level].cubes) {
        for (Literal& fact : cube) fact = inverted(fact);
        left_out.push_back(inverted(graph_.any(cube)));
      }
    }
    return graph_.but_not(known_, graph_.any(left_out));
  }

  Graph& graph_;
  const Wires& facts_;
  Literal known_;
  Literal alarm_;
  sat::Lanes start_;
  sat::Solver solver_;
  std::vector<Frame> frames_;
};

}  // namespace

std::optional<Literal> invariant_over(Question& question, const Wires& facts, Literal known,
                                      Effort effort, const Context& context) {
  return Frames(question, facts, known, effort, context).run();
}

}  // namespace shieldsynth::check
