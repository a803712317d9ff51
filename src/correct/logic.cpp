// Narrow outputs, solved before the circuit runs.
//
// One diagram relates the conditions to the outputs that are left. Each wish and each level of the
// key narrows it. The outputs are then settled one at a time, each by a short formula that stays in
// the relation, and which may read those before it. So the free ties, and the conditions that
// cannot occur, go to make the formulas short.
#include <algorithm>

#include "chains.hpp"
#include "cover.hpp"
#include "keys.hpp"
#include "methods.hpp"
#include "shieldsynth/base/lists.hpp"
#include "sketch.hpp"

namespace shieldsynth::correcting {
namespace {

class LogicSolver {
 public:
  LogicSolver(Workshop& shop, const Task& task, Functions& functions, bool only_if_short)
      : shop_(shop),
        task_(task),
        functions_(functions),
        levels_(levels_of(shop, task.outputs)),
        sketch_(shop, task, functions, measure_words()),
        open_(task.outputs),
        only_if_short_(only_if_short) {}

  LogicAnswer run() {
    const Node care = sketch_.care();
    Node relation = functions_.both(care, sketch_.allowed());
    for (const ir::Id wish : task_.wishes) {
      const Node met = functions_.both(relation, sketch_.of(wish));
      relation = functions_.either(met, functions_.without(relation, for_some(met, open_)));
    }
    while (open_.size() > 1 && levels_[0].outputs.size() == 1 && settle_first(relation)) {
    }
    for (const Level& level : levels_) relation = narrowed(relation, level);
    for (const Level& level : levels_) {
      if (level.measure != Measure::distance) continue;
      for (const std::size_t output : level.outputs) {
        std::erase(open_, output);
        relation = functions_.both(relation, settle(output, for_some(relation, open_)));
      }
    }
    return result_;
  }

 private:
  Words measure_words() {
    Words words;
    for (const Level& level : levels_) {
      for (const std::size_t output : level.outputs) {
        words.push_back(measure_word(level.measure, output));
        if (shop_.type(output).names.empty()) continue;
        for (const ir::Id word : likely_words(output)) words.push_back(is_sent(output, word));
      }
    }
    return words;
  }
  ir::Id measure_word(Measure measure, std::size_t output) {
    return measured(shop_, measure, output, shop_.output(output).sent).bits;
  }
  ir::Id is_sent(std::size_t output, ir::Id word) {
    return shop_.builder.equal(shop_.output(output).sent, word);
  }
  /// The design's word, and the given ones that a demand compares the output with.
  Words likely_words(std::size_t output) {
    Words words{shop_.output(output).design};
    for (const ir::Id test : shop_.open_cone(task_.demands)) {
      const std::optional<ir::Id> word = held_to(shop_, test, output);
      if (word && shop_.module().constant(*word) == nullptr) words.push_back(*word);
    }
    return words;
  }
  Node for_some(Node f, const Outputs& outputs) {
    return functions_.exists(f, sketch_.variables(outputs));
  }

  template <class Join>
  Node combined(Diagrams::Operation operation, Node a, Node b, const Join& join) {
    return functions_.apply(operation, a, b, [&](Node x, Node y) -> std::optional<Node> {
      if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
      return leaf(join(leaf_value(x), leaf_value(y)));
    });
  }

  /// Keeps the values of the open outputs that are least by the level.
  Node narrowed(Node relation, const Level& level) {
    constexpr std::uint32_t kCostOfWrong = 1U << 20U;
    Diagrams& store = functions_.store;
    Node cost =
        store.map_leaves(relation, [](Node x) { return leaf(x == kTrue ? 0 : kCostOfWrong); });
    for (const std::size_t output : level.outputs) {
      const ir::Id word = measure_word(level.measure, output);
      for (unsigned bit = 0; bit < shop_.builder.width(word); ++bit) {
        cost = combined(store.new_operation(), cost, sketch_.of(word, bit),
                        [&](std::uint32_t x, std::uint32_t y) {
                          return std::min(x + (y << bit), +kCostOfWrong);
                        });
      }
    }
    const Diagrams::Operation lesser = store.new_operation();
    const Node least = functions_.abstract(cost, sketch_.variables(open_), [&](Node a, Node b) {
      return combined(lesser, a, b,
                      [](std::uint32_t x, std::uint32_t y) { return std::min(x, y); });
    });
    return combined(store.new_operation(), cost, least, [](std::uint32_t x, std::uint32_t y) {
      return x == y && x != kCostOfWrong ? 1U : 0U;
    });
  }

  /// Settles the output of the first priority without a look at the design's others, if it always
  /// has a nearest value that leaves the others all that any nearest value would.
  bool settle_first(Node relation) {
    const std::size_t output = levels_[0].outputs[0];
    Outputs others = open_;
    std::erase(others, output);
    const Node possible = for_some(relation, others);
    const Node nearest = narrowed(possible, levels_[0]);
    Node best = nearest;
    for (const Level& level : levels_) {
      if (level.measure != Measure::distance && level.outputs[0] == output)
        best = narrowed(best, level);
    }
    if (shop_.type(output).kind != TypeKind::boolean) {
      const Node wanted = for_some(functions_.both(relation, nearest), {output});
      best = functions_.without(best, for_some(functions_.without(wanted, relation), others));
      if (for_some(best, {output}) != for_some(possible, {output})) return false;
    }
    settle(output, best);
    open_ = std::move(others);
    std::erase_if(levels_, [&](const Level& level) { return level.outputs == Outputs{output}; });
    return true;
  }

  /// Gives the output a word that keeps to `relation`, and returns that the output is that word.
  Node settle(std::size_t output, Node relation) {
    if (!shop_.type(output).names.empty()) return settle_named(output, relation);
    std::vector<Variable> rest = sketch_.variables(output);
    Words bits(rest.size());
    Node settled = kTrue;
    while (!rest.empty()) {
      const Variable variable = rest.back();
      rest.pop_back();
      const Node may = functions_.exists(functions_.both(relation, settled), rest);
      const auto may_be = [&](bool value) {
        const Node literal = functions_.store.literal(variable, value);
        return functions_.exists(functions_.both(may, literal), {&variable, 1});
      };
      const Node one = may_be(true);
      const Node none = may_be(false);
      const Node on = functions_.without(one, none);
      const Cover cover = cover_between(on, functions_.without(none, one));
      words_[variable] = bits[rest.size()] = word_of(cover);
      const Node zero = functions_.negation(cover.function());
      settled = functions_.both(
          settled, functions_.select(functions_.store.literal(variable), cover.function(), zero));
    }
    result_.answer[output] = shop_.builder.concat(bits);
    return settled;
  }

  Node settle_named(std::size_t output, Node relation) {
    const std::vector<Variable>& variables = sketch_.variables(output);
    const Chain chain = shortest_chain(functions_, options_of(output, relation),
                                       [&](Node on, Node off) { return cover_between(on, off); });
    ir::Id word = chain.otherwise.word;
    Node settled = chain.otherwise.taken;
    for (auto link = chain.links.rbegin(); link != chain.links.rend(); ++link) {
      const ir::Id condition = word_of(link->second);
      if (link->second.cost() > 2)
        shop_.builder.named(condition, name_of(output, link->first.word));
      word = shop_.builder.select(condition, link->first.word, word);
      settled = functions_.select(link->second.function(), link->first.taken, settled);
    }
    for (unsigned bit = 0; bit < variables.size(); ++bit) {
      words_[variables[bit]] = shop_.builder.bit(word, bit);
    }
    result_.answer[output] = word;
    return settled;
  }

  [[nodiscard]] std::string name_of(std::size_t output, ir::Id word) const {
    const Signal& signal = *shop_.output(output).signal;
    if (const Bits* code = shop_.module().constant(word)) {
      return signal.name + "_to_" + signal.type.wide_text(*code);
    }
    return signal.name + (word == shop_.output(output).design ? "_passes" : "_is_held");
  }

  Options options_of(std::size_t output, Node relation) {
    const auto option = [&](ir::Id word, Node taken) {
      return Option{word, taken, for_some(functions_.both(relation, taken), {output})};
    };
    Options options;
    Node is_valid = kFalse;
    for (const ir::Id code : shop_.codes(output)) {
      const Node taken =
          functions_.spells(sketch_.variables(output), *shop_.module().constant(code));
      options.codes.push_back(option(code, taken));
      is_valid = functions_.either(is_valid, taken);
    }
    for (const ir::Id word : likely_words(output)) {
      options.words.push_back(
          option(word, functions_.both(is_valid, sketch_.of(is_sent(output, word)))));
      options.words.back().is_code = false;
    }
    return options;
  }

  /// Does without the dear variables where it can, and so keeps a VALID from reading its READY.
  Cover cover_between(Node on, Node off) {
    std::vector<std::pair<int, Variable>> dear;
    for (const Node side : {on, off}) {
      for (const Variable variable : functions_.store.support(side)) {
        if (const int price = price_of(variable); price > 0) dear.emplace_back(-price, variable);
      }
    }
    sort_unique(dear);
    for (const auto& entry : dear) {
      const Node wider_on = functions_.exists(on, {&entry.second, 1});
      const Node wider_off = functions_.exists(off, {&entry.second, 1});
      if (functions_.both(wider_on, wider_off) != kFalse) continue;
      on = wider_on;
      off = wider_off;
    }
    return {functions_, on, off};
  }

  /// Above 0 for what reads this step's inputs, or is a sum that only the correction would need.
  int price_of(Variable variable) {
    constexpr std::size_t kGatesOfPlainTest = 8;
    const ir::Id word = source(variable);
    const Footing& footing = shop_.footing(word);
    const auto inputs = std::ranges::count_if(footing.leaves, [&](ir::Id under) {
      return shop_.module()[under].op == ir::Op::input &&
             std::ranges::find(shop_.choice.outputs, under, &OutputChoice::Output::design) ==
                 shop_.choice.outputs.end();
    });
    const bool is_extra =
        !words_.contains(variable) && !shop_.is_old(word) && footing.gates > kGatesOfPlainTest;
    return static_cast<int>(inputs) + (is_extra ? 100 : 0);
  }

  ir::Id source(Variable variable) {
    const Sketch::Meaning& meaning = sketch_.meaning(variable);
    return meaning.output ? words_.at(variable) : shop_.builder.bit(meaning.word, meaning.bit);
  }
  ir::Id word_of(const Cover& cover) {
    if (only_if_short_ && !cover.is_short()) throw OverBudget();
    result_.is_short = result_.is_short && cover.is_short();
    return cover.word(shop_.builder, [&](Variable variable) { return source(variable); });
  }

  Workshop& shop_;
  const Task& task_;
  Functions& functions_;
  std::vector<Level> levels_;
  Sketch sketch_;
  Outputs open_;
  bool only_if_short_;
  std::map<Variable, ir::Id> words_;  ///< Of the bits that are settled.
  LogicAnswer result_;
};

}  // namespace

std::optional<LogicAnswer> by_logic(Workshop& shop, const Task& task, bool only_if_short) {
  constexpr std::size_t kSteps = 3'000'000;
  const auto is_listed = [&](std::size_t output) { return is_narrow(shop.type(output)); };
  if (!std::ranges::all_of(task.outputs, is_listed)) return std::nullopt;
  try {
    Functions functions(shop.context, kSteps);
    return LogicSolver(shop, task, functions, only_if_short).run();
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace shieldsynth::correcting
