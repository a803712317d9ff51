// Inputs and registers are first joined into groups, whose bits are interleaved. Then each root and
// each register's next value puts the groups that it is first to read after the newest that it
// shares with earlier ones. So a client's timer comes to lie beside that client's grant.

#include <algorithm>
#include <list>
#include <map>
#include <numeric>
#include <optional>
#include <set>

#include "shieldsynth/bdd/circuits.hpp"

namespace shieldsynth::bdd {
namespace {

constexpr unsigned kDataBits = 8;
constexpr std::size_t kManyGroups = 16;
/// Interleaving costs a factor for each word, and keeping apart one for each bit.
constexpr std::size_t kInterleavedWordsPerBit = 4;

bool is_source(const ir::Word& word) {
  return word.op == ir::Op::input || word.op == ir::Op::state;
}

class Orderer {
 public:
  Orderer(const ir::Module& module, std::span<const ir::Id> roots, ir::Reach reach,
          std::span<const std::vector<ir::Id>> together)
      : module_(module),
        reach_(reach),
        leader_(module.words.size()),
        group_of_(module.words.size()),
        newest_(module.words.size()),
        is_read_(module.words.size()),
        is_searched_(module.words.size()) {
    std::iota(leader_.begin(), leader_.end(), 0U);
    const std::vector<ir::Id> cone = cone_of(module, roots, reach);
    join_data(cone);
    join_meeting_bits(cone);
    for (const std::vector<ir::Id>& words : together) {
      for (const ir::Id word : words) join(word, words[0]);
    }
    form_groups(cone, together);
    for (const ir::Id root : roots) place_root(root);
  }

  [[nodiscard]] std::vector<WordBit> order() const {
    std::vector<WordBit> bits;
    for (const std::uint32_t index : order_) {
      const Group& group = groups_[index];
      for (unsigned bit = group.width; bit-- > 0;) {
        for (const ir::Id word : group.words) {
          if (bit < module_.width(word)) bits.push_back({word, bit});
        }
      }
    }
    return bits;
  }

 private:
  struct Group {
    std::vector<ir::Id> words;
    unsigned width = 0;
    std::uint32_t time = 0;  ///< When it was placed, from 1.
  };

  std::uint32_t find(std::uint32_t word) {
    while (leader_[word] != word) word = leader_[word] = leader_[leader_[word]];
    return word;
  }
  void join(ir::Id a, ir::Id b) { leader_[find(a)] = find(b); }

  /// By word: the first large table that reads it or a word that it is made of, or else 0.
  [[nodiscard]] std::vector<std::uint32_t> large_tables(const std::vector<ir::Id>& cone) const {
    constexpr std::size_t kFewBranches = 100;
    std::vector<std::uint32_t> tables(module_.words.size());
    for (const ir::Id id : cone) {
      const ir::Word& word = module_[id];
      if (word.op != ir::Op::table || module_.tables[word.index]->branches.size() <= kFewBranches)
        continue;
      for (const ir::Id bit : word.operands) {
        if (module_[bit].op != ir::Op::slice) continue;
        std::uint32_t& table = tables[module_[bit].operands[0]];
        if (table == 0) table = id;
      }
    }
    for (const ir::Id id : cone) {
      if (module_[id].op != ir::Op::select || tables[id] != 0) continue;
      tables[id] = std::max(tables[module_[id].operands[1]], tables[module_[id].operands[2]]);
    }
    return tables;
  }

  /// Interleaving two vehicles would multiply the tables of their legs. Kept apart, two with
  /// deadlines on 200 waypoints are solved in seconds, where they took minutes.
  [[nodiscard]] bool compares_vehicles(const ir::Word& word,
                                       const std::vector<std::uint32_t>& tables) const {
    constexpr unsigned kWidestWaypoint = 12;
    if (word.op != ir::Op::equal || module_.width(word.operands[0]) > kWidestWaypoint) return false;
    const std::uint32_t a = tables[word.operands[0]];
    const std::uint32_t b = tables[word.operands[1]];
    return a != 0 && b != 0 && a != b;
  }

  void join_data(const std::vector<ir::Id>& cone) {
    const std::vector<std::uint32_t> tables = large_tables(cone);
    std::vector<bool> carries(module_.words.size());  // Bits of some wide input or register.
    for (const ir::Id id : cone) {
      const ir::Word& word = module_[id];
      carries[id] = is_source(word) && word.width > 1;
      if (word.op == ir::Op::table || compares_vehicles(word, tables)) continue;
      for (const ir::Id operand : word.operands) {
        if (!carries[operand] || (word.op == ir::Op::slice && word.width == 1)) continue;
        join(operand, id);
        carries[id] = word.width > 1;
      }
    }
    for (const ir::Register& held : module_.registers) {
      if (carries[held.present] && carries[held.next]) join(held.present, held.next);
      const ir::Word& next = module_[held.next];
      const ir::Id copied = next.op == ir::Op::invert ? next.operands[0] : held.next;
      if (module_[copied].op == ir::Op::input) join(held.present, copied);
    }
  }

  /// Words that are compared through gates are known by their bits of one place meeting.
  void join_meeting_bits(const std::vector<ir::Id>& cone) {
    std::vector<std::optional<WordBit>> bit_of(module_.words.size());
    for (const ir::Id id : cone) {
      const ir::Word& word = module_[id];
      if (word.width != 1 || word.op == ir::Op::table) continue;
      if (word.op == ir::Op::slice) {
        const ir::Word& whole = module_[word.operands[0]];
        if (is_source(whole) && whole.width >= kDataBits)
          bit_of[id] = {word.operands[0], word.index};
        continue;
      }
      std::optional<WordBit>& own = bit_of[id];
      for (const ir::Id operand : word.operands) {
        const std::optional<WordBit>& other = bit_of[operand];
        if (!other) continue;
        if (own && own->bit == other->bit) join(own->word, other->word);
        if (!own || own->bit < other->bit) own = other;
      }
    }
  }

  void form_groups(const std::vector<ir::Id>& cone, std::span<const std::vector<ir::Id>> together) {
    std::map<std::uint32_t, Group> joined;
    for (const ir::Id id : cone) {
      if (!is_source(module_[id])) continue;
      Group& group = joined[find(id)];
      group.words.push_back(id);
      group.width = std::max(group.width, module_.width(id));
    }
    std::set<std::uint32_t> wanted;
    for (const std::vector<ir::Id>& words : together) wanted.insert(find(words[0]));
    const auto add = [&](const Group& group) {
      for (const ir::Id word : group.words) {
        group_of_[word] = static_cast<std::uint32_t>(groups_.size());
      }
      groups_.push_back(group);
    };
    for (const auto& [leader, group] : joined) {
      if (group.width >= kDataBits || group.words.size() <= kInterleavedWordsPerBit * group.width ||
          wanted.contains(leader)) {
        add(group);
      } else {
        for (const ir::Id word : group.words) add({{word}, module_.width(word)});
      }
    }
  }

  /// The words under `top` that are not yet `seen`, each after its operands.
  std::vector<ir::Id> walk(ir::Id top, std::vector<bool>& seen, ir::Reach reach) const {
    std::vector<ir::Id> found;
    std::vector<std::pair<ir::Id, std::size_t>> path;
    const auto enter = [&](ir::Id id) {
      if (!seen[id]) path.emplace_back(id, 0);
      seen[id] = true;
    };
    for (enter(top); !path.empty();) {
      const ir::Word& word = module_[path.back().first];
      const std::size_t next = path.back().second++;
      if (next < word.operands.size()) {
        enter(word.operands[next]);
      } else if (next == 0 && word.op == ir::Op::state && reach == ir::Reach::through_registers) {
        enter(module_.registers[word.index].next);
      } else {
        found.push_back(path.back().first);
        path.pop_back();
      }
    }
    return found;
  }

  /// The time of the newest group that is known to be under a word, or 0.
  std::uint32_t newest_under(ir::Id id) {
    if (is_source(module_[id])) return groups_[group_of_[id]].time;
    for (const ir::Id operand : module_[id].operands) {
      const bool is_leaf_word = is_source(module_[operand]);
      newest_[id] =
          std::max(newest_[id], is_leaf_word ? groups_[group_of_[operand]].time : newest_[operand]);
    }
    return newest_[id];
  }

  void place_root(ir::Id root) {
    const std::vector<ir::Id> cone = walk(root, is_searched_, reach_);
    std::uint32_t anchor = 0;
    for (const ir::Id id : cone) anchor = std::max(anchor, newest_under(id));
    for (const ir::Id id : cone) {
      if (module_[id].op != ir::Op::state || reach_ == ir::Reach::this_step) continue;
      const ir::Id next = module_.registers[module_[id].index].next;
      std::vector<ir::Id> words = walk(next, is_read_, ir::Reach::this_step);
      words.insert(words.end(), {next, id});
      anchor = place(words, anchor);
    }
    place(walk(root, is_read_, ir::Reach::this_step), anchor);
  }

  /// Places the new groups among `words`, after `anchor` if they share none. Returns the last.
  std::uint32_t place(const std::vector<ir::Id>& words, std::uint32_t anchor) {
    std::uint32_t shared = 0;
    std::vector<std::uint32_t> fresh;
    for (const ir::Id id : words) {
      shared = std::max(shared, newest_under(id));
      if (is_source(module_[id])) fresh.push_back(group_of_[id]);
    }
    if (shared != 0) anchor = shared;
    if (fresh.size() > kManyGroups) return place_one_by_one(words, anchor);
    std::stable_partition(fresh.begin(), fresh.end(),
                          [&](std::uint32_t index) { return groups_[index].width < kDataBits; });
    for (const std::uint32_t index : fresh) {
      if (groups_[index].time == 0) anchor = insert(index, anchor);
    }
    for (const ir::Id id : words) newest_under(id);
    return anchor;
  }

  /// In a large cone, each new group goes after the newest that the word which reads it shares. So
  /// an adder that is given as gates has its bits interleaved too.
  std::uint32_t place_one_by_one(const std::vector<ir::Id>& words, std::uint32_t anchor) {
    const auto place_source = [&](ir::Id id, std::uint32_t& after) {
      if (!is_source(module_[id]) || groups_[group_of_[id]].time != 0) return;
      after = anchor = insert(group_of_[id], after);
    };
    for (const ir::Id id : words) {
      std::uint32_t after = newest_under(id);
      if (after == 0) after = anchor;
      for (const ir::Id operand : module_[id].operands) place_source(operand, after);
      newest_under(id);
    }
    for (const ir::Id id : words) place_source(id, anchor);
    return anchor;
  }

  /// After the group of the time `anchor`, or last if that is 0. Returns its time.
  std::uint32_t insert(std::uint32_t group, std::uint32_t anchor) {
    places_.push_back(
        order_.insert(anchor == 0 ? order_.end() : std::next(places_[anchor - 1]), group));
    return groups_[group].time = static_cast<std::uint32_t>(places_.size());
  }

  const ir::Module& module_;
  ir::Reach reach_;
  // By word.
  std::vector<std::uint32_t> leader_;
  std::vector<std::uint32_t> group_of_;
  std::vector<std::uint32_t> newest_;
  std::vector<bool> is_read_;
  std::vector<bool> is_searched_;

  std::vector<Group> groups_;
  std::list<std::uint32_t> order_;
  std::vector<std::list<std::uint32_t>::iterator> places_;  ///< By time.
};

}  // namespace

std::vector<WordBit> variable_order(const ir::Module& module, std::span<const ir::Id> roots,
                                    ir::Reach reach,
                                    std::span<const std::vector<ir::Id>> together) {
  return Orderer(module, roots, reach, together).order();
}

}  // namespace shieldsynth::bdd
