#include "task.hpp"

#include <algorithm>
#include <utility>

#include "certainty.hpp"
#include "shieldsynth/base/disjoint_sets.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth::correcting {
namespace {

std::size_t gates_of_word(const ir::Module& module, const ir::Word& word) {
  using enum ir::Op;
  if (word.operands.empty()) return 0;
  const std::size_t bits = module.width(word.operands.back());
  const bool has_constant = module.constant(word.operands.back()) != nullptr;
  switch (word.op) {
    case bit_and:
    case bit_or:
      return bits;
    case bit_xor:
    case select:
      return 3 * bits;
    case equal:
    case less:
    case less_signed:
      return has_constant ? bits : 4 * bits;
    case add:
    case subtract:
      return 7 * bits;
    case multiply:
    case divide:
      return 7 * bits * module.constant(word.operands[1])->width();
    case table:
      return 3 * module.tables[word.index]->branches.size() * word.width;
    case search:  // It has none, and no method is to look inside it.
      return std::size_t{1} << 30U;
    default:
      return 0;
  }
}

}  // namespace

bool is_narrow(const SignalType& type) { return type.width() <= 4; }

bool is_number(const SignalType& type) {
  return type.kind == TypeKind::integer || type.kind == TypeKind::bits;
}

Workshop::Workshop(ir::Builder& to, const OutputChoice& whole, const Context& run)
    : builder(to), choice(whole), context(run), first_new_(to.module().words.size()) {
  for (std::size_t i = 0; i < choice.outputs.size(); ++i) {
    reads_[output(i).sent] = &*output_sets_.insert(Outputs{i}).first;
  }
}

ir::Id Workshop::code(std::size_t index, Integer value) {
  const Signal& signal = *output(index).signal;
  return builder.constant(signal.type.bits_of(value), signal.type.width(),
                          signal.type.names.empty() ? "" : signal.name);
}

Words Workshop::codes(std::size_t index) {
  Words all;
  for (Integer value = type(index).low; value <= type(index).high; ++value) {
    all.push_back(code(index, value));
  }
  return all;
}

const Outputs& Workshop::reads(ir::Id word) {
  if (const auto found = reads_.find(word); found != reads_.end()) return *found->second;
  for (Words pending{word}; !pending.empty();) {
    const ir::Id id = pending.back();
    const std::size_t waiting = pending.size();
    Outputs all;
    for (const ir::Id operand : module()[id].operands) {
      if (const auto found = reads_.find(operand); found != reads_.end()) {
        all.insert(all.end(), found->second->begin(), found->second->end());
      } else {
        pending.push_back(operand);
      }
    }
    if (pending.size() > waiting) continue;
    sort_unique(all);
    reads_[id] = &*output_sets_.insert(std::move(all)).first;
    pending.pop_back();
  }
  return *reads_.at(word);
}

const Footing& Workshop::footing(ir::Id word) {
  const auto [entry, added] = footings_.try_emplace(word);
  if (!added) return entry->second;
  for (const ir::Id id : cone_of(module(), {&word, 1}, ir::Reach::this_step)) {
    const ir::Op op = module()[id].op;
    if (op == ir::Op::input || op == ir::Op::state) entry->second.leaves.push_back(id);
    entry->second.gates += gates_of_word(module(), module()[id]);
  }
  return entry->second;
}

std::size_t Workshop::gates(std::span<const ir::Id> words) const {
  std::size_t count = 0;
  for (const ir::Id id : cone_of(module(), words, ir::Reach::this_step)) {
    count += gates_of_word(module(), module()[id]);
  }
  return count;
}

Words Workshop::open_cone(std::span<const ir::Id> roots) {
  Words cone;
  HashSet<std::uint32_t> seen;
  for (Words pending(roots.begin(), roots.end()); !pending.empty();) {
    const ir::Id id = pending.back();
    pending.pop_back();
    if (is_given(id) || !seen.insert(id).second) continue;
    cone.push_back(id);
    pending.insert(pending.end(), module()[id].operands.begin(), module()[id].operands.end());
  }
  std::ranges::sort(cone);
  return cone;
}

Words Workshop::replaced(std::span<const ir::Id> words, std::map<ir::Id, ir::Id> images) {
  context.check();
  const auto images_of = [&](std::span<const ir::Id> some) {
    Words result(some.begin(), some.end());
    for (ir::Id& id : result) {
      if (const auto found = images.find(id); found != images.end()) id = found->second;
    }
    return result;
  };
  for (const ir::Id id : open_cone(words)) {
    Words operands = images_of(module()[id].operands);
    if (images.contains(id) || operands == module()[id].operands) continue;
    images[id] = builder.like(module(), id, std::move(operands));
  }
  return images_of(words);
}

Words Workshop::at(std::span<const ir::Id> words, const Answer& answer) {
  std::map<ir::Id, ir::Id> images;
  for (const auto& [index, value] : answer) images[output(index).sent] = value;
  return replaced(words, std::move(images));
}

std::optional<ir::Id> held_to(Workshop& shop, ir::Id test, std::size_t output) {
  const ir::Word& word = shop.module()[test];
  const ir::Id sent = shop.output(output).sent;
  if (word.op != ir::Op::equal || std::ranges::count(word.operands, sent) != 1) return std::nullopt;
  const ir::Id other = word.operands[word.operands[0] == sent ? 1 : 0];
  return shop.is_given(other) ? std::optional(other) : std::nullopt;
}

std::vector<Task> groups_of(Workshop& shop, const Task& task) {
  DisjointSets tied(shop.choice.outputs.size());
  for (const Words* words : {&task.demands, &task.wishes}) {
    for (const ir::Id word : *words) {
      for (const std::size_t output : shop.reads(word)) tied.absorb(shop.reads(word)[0], output);
    }
  }
  std::map<std::size_t, Task> by_leader;
  Words known = task.known;
  for (const std::size_t output : task.outputs)
    by_leader[tied.find(output)].outputs.push_back(output);
  for (const ir::Id demand : task.demands) {
    (shop.is_given(demand) ? known : by_leader[tied.find(shop.reads(demand)[0])].demands)
        .push_back(demand);
  }
  for (const ir::Id wish : task.wishes) {
    if (!shop.is_given(wish)) by_leader[tied.find(shop.reads(wish)[0])].wishes.push_back(wish);
  }
  std::vector<Task> groups;
  for (auto& entry : by_leader) groups.emplace_back(std::move(entry.second)).known = known;
  return groups;
}

std::optional<Answer> with_wishes(Workshop& shop, Task task, const Method& trial,
                                  const Method& method) {
  const auto demanding = [&](ir::Id bit) {
    Task more = task;
    for (const ir::Id clause : shop.clauses({&bit, 1})) more.demands.push_back(clause);
    return more;
  };
  for (const ir::Id wish : std::exchange(task.wishes, {})) {
    const Task hopeful = demanding(wish);
    const std::optional<Answer> answer = trial(hopeful);
    if (!answer) return std::nullopt;
    Words doubtful = shop.at(hopeful.demands, *answer);
    std::erase_if(doubtful, [&](ir::Id demand) { return is_certain(shop, demand); });
    task = demanding(shop.builder.implies(shop.builder.all(doubtful), wish));
  }
  return method(task);
}

}  // namespace shieldsynth::correcting
