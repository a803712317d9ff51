// The best output as a shortest path through the diagram of the demands, found by the circuit.
//
// A path tests given bits and picks the bits of the outputs, and each pick has a cost. From the
// bottom up, the circuit works out whether each stop leads anywhere, and at what least cost. From
// the top down it then follows the cheaper sides.
//
// An integer's bits are picked from the top. Once a pick differs from the design's bit, the side is
// known, and the rest of the distance is a sum: above, 1 + (the low bits sent) + ~(the design's).
#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "keys.hpp"
#include "methods.hpp"
#include "sketch.hpp"

namespace shieldsynth::correcting {
namespace {

enum class Aim : std::uint8_t {
  any,
  nearest,
  least_above,  ///< Of one integer, from the design's value on. It needs no costs.
  greatest_below,
};

/// Of an integer whose bits so far differ from the design's.
enum Side : std::uint8_t { above, below };

class PathSearch {
 public:
  PathSearch(Workshop& shop, const Task& task, Sketch& sketch, Functions& functions, Aim aim)
      : shop_(shop),
        builder_(shop.builder),
        task_(task),
        sketch_(sketch),
        functions_(functions),
        aim_(aim),
        picks_(sketch.variables(task.outputs)) {
    std::ranges::sort(picks_);
    std::vector<Level> levels = levels_of(shop, task.outputs);
    std::ranges::reverse(levels);
    unsigned width = 0;
    for (const Level& level : levels) {
      Integer sum = 0;
      for (const std::size_t output : level.outputs) {
        fields_[output].push_back({level.measure, width});
        sum += most(level.measure, shop.type(output));
      }
      width += width_of(0, sum);
    }
    nothing_ = builder_.constant(0, width);
  }

  Answer run() {
    const Stop* start = stop_at({.node = sketch_.allowed()});
    // A stop's successors come later in the map, so this loop meets them too.
    for (auto& [position, stop] : stops_) {
      functions_.spend(kStepsPerStop);
      lay_ways(position, stop);
    }
    for (auto entry = stops_.rbegin(); entry != stops_.rend(); ++entry) appraise(entry->second);
    return follow(start);
  }

 private:
  /// A stop takes some ten words, each as much memory as several nodes.
  static constexpr std::size_t kStepsPerStop = 60;

  struct Position {
    Variable level = 0;
    std::optional<bool> design;  ///< The design's bit, where that has just been tested.
    std::size_t picked = 0;
    Node node = kTrue;
    /// For each output that is half picked: its `Side`, or else its bits so far.
    std::map<std::size_t, std::uint32_t> memory;

    bool operator<(const Position& other) const {
      return std::tie(level, design, picked, node, memory) <
             std::tie(other.level, other.design, other.picked, other.node, other.memory);
    }
  };
  struct Stop {
    std::array<Stop*, 2> next{};    ///< Null for a dead end.
    std::array<ir::Id, 2> fares{};  ///< The cost of each way.
    std::optional<ir::Id> turn;     ///< Whether the path goes by `next[1]`.
    std::optional<Variable> sets;   ///< The bit of an output that is picked here.
    bool is_end = false;
    ir::Id open{};  ///< Whether some path leads on to the end.
    ir::Id cost{};
    Words arrivals;
  };
  struct Field {
    Measure measure;
    unsigned low;
  };

  Stop* stop_at(Position position) {
    if (position.node == kFalse) return nullptr;
    position.level = functions_.store.variable(position.node);
    if (position.picked < picks_.size()) {
      position.level = std::min(position.level, picks_[position.picked]);
    }
    return &stops_[position];
  }

  /// `word` as a cost, in a field and `shift` places up.
  ir::Id fare(ir::Id word, const Field& field, unsigned shift = 0) {
    if (aim_ != Aim::nearest) return nothing_;
    if (field.low + shift > 0) {
      word = builder_.concat(std::array{builder_.constant(0, field.low + shift), word});
    }
    return builder_.resize(word, builder_.width(nothing_));
  }

  void lay_ways(const Position& here, Stop& stop) {
    stop.fares = {nothing_, nothing_};
    stop.is_end = here.level == kLeafVariable;
    if (stop.is_end) return;
    const Sketch::Meaning meaning = sketch_.meaning(here.level);
    for (const bool value : {false, true}) {
      Position there = here;
      there.node = functions_.store.cofactor(here.node, here.level, value);
      if (!meaning.output) {
        stop.turn = builder_.bit(meaning.word, meaning.bit);
      } else if (needs_design(here, *meaning.output)) {
        stop.turn = builder_.bit(shop_.output(*meaning.output).design, meaning.bit);
        there.node = here.node;
        there.design = value;
      } else {
        stop.sets = here.level;
        stop.fares[value] = pick(there, *meaning.output, meaning.bit, value);
      }
      stop.next[value] = stop_at(there);
    }
    if (stop.sets && stop.next[0] == stop.next[1] && aim_ == Aim::nearest &&
        shop_.type(meaning.output.value()).names.empty() &&
        shop_.type(meaning.output.value()).kind != TypeKind::integer) {
      stop.turn = builder_.bit(shop_.output(meaning.output.value()).design, meaning.bit);
      stop.fares = {nothing_, nothing_};
    }
  }

  [[nodiscard]] bool needs_design(const Position& here, std::size_t output) const {
    return aim_ != Aim::any && shop_.type(output).kind == TypeKind::integer && !here.design &&
           !here.memory.contains(output);
  }

  /// Moves on by one bit of an output, and returns what that costs.
  ir::Id pick(Position& position, std::size_t output, unsigned bit, bool value) {
    ++position.picked;
    if (aim_ == Aim::any) return nothing_;
    const SignalType& type = shop_.type(output);
    const ir::Id design = builder_.bit(shop_.output(output).design, bit);
    const Field& field = fields_[output].back();
    ir::Id cost = nothing_;
    if (type.kind == TypeKind::integer) {
      cost = pick_of_integer(position, output, bit, value);
    } else if (type.names.empty()) {
      cost = fare(value ? builder_.invert(design) : design, field);
    } else {
      const std::uint32_t code = position.memory[output] |= (value ? 1U : 0U) << bit;
      if (code > type.high) position.node = kFalse;
      if (bit == 0 && position.node != kFalse) {
        for (const Field& each : fields_[output]) {
          const ir::Id part = measured(shop_, each.measure, output, shop_.code(output, code)).bits;
          cost = builder_.either(cost, fare(part, each));
        }
      }
    }
    if (bit == 0) position.memory.erase(output);
    return cost;
  }

  ir::Id pick_of_integer(Position& position, std::size_t output, unsigned bit, bool value) {
    const Field& field = fields_[output].back();
    if (const std::optional<bool> design = std::exchange(position.design, std::nullopt)) {
      if (*design == value) return nothing_;
      const bool is_sign = shop_.type(output).is_signed() && bit + 1 == shop_.type(output).width();
      const Side side = value != is_sign ? above : below;
      position.memory[output] = side;
      if (aim_ == (side == above ? Aim::greatest_below : Aim::least_above)) position.node = kFalse;
      return fare(builder_.truth(true), field);
    }
    const bool is_above = position.memory.at(output) == above;
    const ir::Id design = builder_.bit(shop_.output(output).design, bit);
    const ir::Id lacking = is_above ? builder_.invert(design) : design;
    if (value != is_above) return fare(lacking, field, bit);
    return fare(builder_.concat(std::array{builder_.invert(lacking), lacking}), field, bit);
  }

  /// Whether a tie between a pick's ways goes to 1.
  [[nodiscard]] bool leans_high(Variable variable) const {
    const Sketch::Meaning& meaning = sketch_.meaning(variable);
    const SignalType& type = shop_.type(meaning.output.value());
    return (aim_ == Aim::greatest_below) != (type.is_signed() && meaning.bit + 1 == type.width());
  }

  void appraise(Stop& stop) {
    shop_.context.check();
    stop.open = builder_.truth(stop.is_end);
    stop.cost = nothing_;
    if (stop.is_end) return;
    std::array<ir::Id, 2> open{};
    std::array<ir::Id, 2> cost{};
    for (const bool way : {false, true}) {
      const Stop* next = stop.next[way];
      open[way] = next == nullptr ? builder_.truth(false) : next->open;
      cost[way] = next == nullptr ? nothing_ : builder_.add(next->cost, stop.fares[way]);
    }
    stop.open = stop.turn ? builder_.select(*stop.turn, open[1], open[0])
                          : builder_.either(open[0], open[1]);
    if (builder_.is(open[0], 0) || builder_.is(open[1], 0)) {
      // No path that is followed goes the closed way.
      stop.turn = builder_.truth(builder_.is(open[0], 0));
    } else if (!stop.turn) {
      const bool first = leans_high(stop.sets.value());
      const ir::Id beaten = builder_.both(open[!first], builder_.less(cost[!first], cost[first]));
      const ir::Id keeps = builder_.both(open[first], builder_.invert(beaten));
      stop.turn = first ? keeps : builder_.invert(keeps);
    }
    stop.cost = builder_.select(stop.turn.value(), cost[1], cost[0]);
  }

  Answer follow(const Stop* start) {
    std::map<Variable, Words> ones;
    for (auto& entry : stops_) {
      Stop& stop = entry.second;
      if (stop.is_end) continue;
      const ir::Id reached = &stop == start ? builder_.truth(true) : builder_.any(stop.arrivals);
      const ir::Id high = builder_.both(reached, stop.turn.value());
      if (stop.sets) ones[*stop.sets].push_back(high);
      if (stop.next[0] == stop.next[1]) {
        if (stop.next[0] != nullptr) stop.next[0]->arrivals.push_back(reached);
        continue;
      }
      const ir::Id low = builder_.both(reached, builder_.invert(stop.turn.value()));
      if (stop.next[0] != nullptr) stop.next[0]->arrivals.push_back(low);
      if (stop.next[1] != nullptr) stop.next[1]->arrivals.push_back(high);
    }
    Answer answer;
    for (const std::size_t output : task_.outputs) {
      Words bits;
      for (const Variable bit : sketch_.variables(output)) bits.push_back(builder_.any(ones[bit]));
      answer[output] = builder_.concat(bits);
    }
    return answer;
  }

  Workshop& shop_;
  ir::Builder& builder_;
  const Task& task_;
  Sketch& sketch_;
  Functions& functions_;
  Aim aim_;
  std::vector<Variable> picks_;
  std::map<std::size_t, std::vector<Field>> fields_;  ///< By output; its distance is the last.
  ir::Id nothing_{};
  std::map<Position, Stop> stops_;
};

}  // namespace

std::optional<Answer> by_paths(Workshop& shop, const Task& task, std::size_t steps) {
  Functions functions(shop.context, steps);
  const auto any = [&](const Task& hard) {
    Sketch sketch(shop, hard, functions);
    return PathSearch(shop, hard, sketch, functions, Aim::any).run();
  };
  const auto nearest = [&](const Task& hard) {
    Sketch sketch(shop, hard, functions);
    const auto search = [&](Aim aim) {
      return PathSearch(shop, hard, sketch, functions, aim).run();
    };
    if (hard.outputs.size() > 1 || shop.type(hard.outputs[0]).kind != TypeKind::integer) {
      return search(Aim::nearest);
    }
    // Where a side has no value, its search gives one that is wrong or no nearer than the other's.
    return best_of(shop, hard, {search(Aim::greatest_below), search(Aim::least_above)});
  };
  try {
    return with_wishes(shop, task, any, nearest);
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace shieldsynth::correcting
