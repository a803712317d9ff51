#include "software_circuit.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <utility>

#include "program_text.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth {
namespace {

class LimbCutter {
 public:
  LimbCutter(const ir::Module& from, unsigned limb_bits, const Context& context)
      : from_(from), limb_bits_(limb_bits), context_(context), limbs_(from.words.size()) {
    for (const ir::Input& input : from.inputs) {
      limbs_[input.value] = each_limb(from.width(input.value), [&](unsigned low, unsigned width) {
        return to_.input(limb_name(input.name, input.value, low), width);
      });
    }
    for (const ir::Register& held : from.registers) {
      limbs_[held.present] = each_limb(from.width(held.present), [&](unsigned low, unsigned width) {
        return to_.add_register({.name = limb_name(held.name, held.present, low),
                                 .about = held.about,
                                 .holds = held.holds,
                                 .initial = held.initial.slice(low, width)},
                                width);
      });
    }
  }

  /// Translates what `results` need.
  void cut(std::span<const ir::Id> results) {
    const std::vector<ir::Id> cone = cone_of(from_, results, ir::Reach::through_registers);
    for (const ir::Id id : cone) {
      if (id % 1024 == 0) context_.check();
      if (limbs_[id].empty()) limbs_[id] = translate(id);
      const auto name = from_.names.find(id);
      for (unsigned i = 0; name != from_.names.end() && i < limbs_[id].size(); ++i) {
        to_.named(limbs_[id][i], limb_name(name->second, id, i * limb_bits_));
      }
    }
    for (const ir::Id id : cone) {
      for (std::size_t i = 0; from_[id].op == ir::Op::state && i < limbs_[id].size(); ++i) {
        to_.set_next(limbs_[id][i], limbs_[from_.registers[from_[id].index].next][i]);
      }
    }
  }
  const Limbs& operator[](ir::Id id) const { return limbs_[id]; }
  [[nodiscard]] const ir::Module& module() const { return to_.module(); }

 private:
  [[nodiscard]] std::string limb_name(const std::string& name, ir::Id whole, unsigned low) const {
    const bool is_cut = from_.width(whole) > limb_bits_;
    return starting_with_letter(name) + (is_cut ? "_" + std::to_string(low / limb_bits_) : "");
  }

  template <class Make>
  [[nodiscard]] Limbs each_limb(unsigned width, const Make& make) const {
    Limbs limbs;
    for (unsigned low = 0; low < width; low += limb_bits_) {
      limbs.push_back(make(low, std::min(limb_bits_, width - low)));
    }
    return limbs;
  }

  /// `width` bits, from the bit `skip` up, of pieces of any widths that are laid end to end.
  Limbs regrouped(const std::vector<ir::Id>& pieces, unsigned skip, unsigned width) {
    auto piece = pieces.begin();
    return each_limb(width, [&](unsigned /*low*/, unsigned wanted) {
      std::vector<ir::Id> parts;
      while (wanted > 0) {
        while (skip >= to_.width(*piece)) skip -= to_.width(*piece++);
        const unsigned count = std::min(wanted, to_.width(*piece) - skip);
        parts.push_back(to_.slice(*piece, skip, count));
        skip += count;
        wanted -= count;
      }
      return to_.concat(parts);
    });
  }

  Limbs translate(ir::Id id) {
    const ir::Word& word = from_[id];
    std::vector<ir::Id> pieces;
    for (const ir::Id operand : word.operands) {
      pieces.insert(pieces.end(), limbs_[operand].begin(), limbs_[operand].end());
    }
    if (word.op == ir::Op::table) return {table(word, pieces)};
    if (word.width <= limb_bits_ && pieces.size() == word.operands.size()) {
      return {to_.like(from_, id, pieces)};
    }
    switch (word.op) {
      case ir::Op::constant:
        return each_limb(word.width, [&](unsigned low, unsigned width) {
          return to_.constant(from_.constant(id)->slice(low, width), width);
        });
      case ir::Op::slice:
        return regrouped(pieces, word.index, word.width);
      case ir::Op::concat:
        return regrouped(pieces, 0, word.width);
      case ir::Op::zero_extend:
      case ir::Op::sign_extend:
        return extended(pieces, word.width, word.op == ir::Op::sign_extend);
      case ir::Op::add:
      case ir::Op::subtract:
        return sum(limbs_[word.operands[0]], limbs_[word.operands[1]], word.op == ir::Op::add);
      case ir::Op::equal:
      case ir::Op::less:
      case ir::Op::less_signed:
        return {comparison(limbs_[word.operands[0]], limbs_[word.operands[1]], word.op)};
      default:
        return each_limb(word.width, [&](unsigned low, unsigned /*width*/) {
          std::vector<ir::Id> operands;
          for (const ir::Id operand : word.operands) {
            operands.push_back(limbs_[operand][from_.width(operand) == 1 ? 0 : low / limb_bits_]);
          }
          return to_.like(from_, id, operands);
        });
    }
  }

  Limbs extended(Limbs limbs, unsigned width, bool is_signed) {
    const ir::Id top = limbs.back();
    const ir::Id fill = is_signed ? to_.bit(top, to_.width(top) - 1) : to_.truth(false);
    return each_limb(width, [&](unsigned low, unsigned count) {
      const std::size_t i = low / limb_bits_;
      return to_.resize(i < limbs.size() ? limbs[i] : fill, count, is_signed);
    });
  }

  Limbs sum(const Limbs& a, const Limbs& b, bool adds) {
    const auto combine = [&](ir::Id x, ir::Id y) {
      return adds ? to_.add(x, y) : to_.subtract(x, y);
    };
    const auto wrapped = [&](ir::Id before, ir::Id after) {
      return adds ? to_.less(after, before) : to_.less(before, after);
    };
    Limbs result;
    ir::Id carry = to_.truth(false);
    for (std::size_t i = 0; i < a.size(); ++i) {
      const ir::Id plain = combine(a[i], b[i]);
      result.push_back(combine(plain, to_.resize(carry, to_.width(plain))));
      const ir::Id first = wrapped(a[i], plain);
      carry = to_.either(first, wrapped(plain, result.back()));
    }
    return result;
  }

  ir::Id comparison(const Limbs& a, const Limbs& b, ir::Op op) {
    ir::Id result = to_.truth(op == ir::Op::equal);
    for (std::size_t i = 0; i < a.size(); ++i) {
      result = to_.both(result, to_.equal(a[i], b[i]));
      if (op == ir::Op::equal) continue;
      const bool is_signed = op == ir::Op::less_signed && i + 1 == a.size();
      result = to_.either(result, to_.less(a[i], b[i], is_signed));
    }
    return result;
  }

  /// Small tables often come out equal once their don't-cares are spent.
  std::shared_ptr<const ir::Table> shared(ir::Table fresh) {
    constexpr std::size_t kSmall = 256;
    auto made = std::make_shared<const ir::Table>(std::move(fresh));
    if (made->branches.size() > kSmall) return made;
    std::vector<std::uint32_t> shape{made->root};
    for (const auto& [read, low, high] : made->branches)
      shape.insert(shape.end(), {read, low, high});
    return small_tables_.emplace(std::move(shape), made).first->second;
  }

  /// Alike parts share a table, and go on sharing it.
  ir::Id table(const ir::Word& word, const std::vector<ir::Id>& reads) {
    std::string known;
    for (const ir::Id read : reads) known += to_.is(read, 0) ? '0' : to_.is(read, 1) ? '1' : '?';
    auto& [made, used] = tables_[{word.index, word.width, known}];
    if (!made) {
      const ir::Table full = filled(*from_.tables[word.index], context_, (1U << word.width) - 1);
      Diagrams diagrams(context_);
      std::vector<Node> nodes;
      const auto image = [&](Node node) { return is_leaf(node) ? node : nodes[node]; };
      for (const auto& [read, low, high] : full.branches) {
        nodes.push_back(known[read] == '?' ? diagrams.branch(read, image(low), image(high))
                                           : image(known[read] == '1' ? high : low));
      }
      ir::TableOfDiagram rest = ir::table_of_diagram(diagrams, image(full.root));
      rest.table.about = full.about;
      made = shared(std::move(rest.table));
      used = std::move(rest.reads);
    }
    if (is_leaf(made->root)) return to_.constant(leaf_value(made->root), word.width);
    if (made->branches.size() == 1) {
      const ir::Id high = to_.constant(leaf_value(made->branches[0].high), word.width);
      return to_.select(reads[used[0]], high,
                        to_.constant(leaf_value(made->branches[0].low), word.width));
    }
    std::vector<ir::Id> operands;
    for (const Variable read : used) operands.push_back(reads[read]);
    return to_.table(made, std::move(operands), word.width);
  }

  const ir::Module& from_;
  unsigned limb_bits_;
  const Context& context_;
  ir::Builder to_;
  std::vector<Limbs> limbs_;  ///< By word of `from_`.
  std::map<std::tuple<std::uint32_t, std::uint32_t, std::string>,
           std::pair<std::shared_ptr<const ir::Table>, std::vector<Variable>>>
      tables_;
  std::map<std::vector<std::uint32_t>, std::shared_ptr<const ir::Table>> small_tables_;
};

}  // namespace

std::vector<ir::Id> SoftwareCircuit::ports() const {
  std::vector<ir::Id> words;
  for (const Limbs& limbs : corrected) words.insert(words.end(), limbs.begin(), limbs.end());
  for (const Flag& flag : flags) words.push_back(flag.value);
  return words;
}

SoftwareCircuit software_circuit(const ShieldCircuit& circuit, bool status, unsigned limb_bits,
                                 const Context& context) {
  SoftwareCircuit result{.flags = circuit.flags};
  if (!status)
    std::erase_if(result.flags, [](const Flag& flag) { return flag.role == Flag::Role::status; });
  std::vector<ir::Id> wanted = circuit.corrected;
  wanted.push_back(circuit.allowed);
  for (const Flag& flag : result.flags) wanted.push_back(flag.value);
  LimbCutter cutter(circuit.module, limb_bits, context);
  cutter.cut(wanted);

  for (const ir::Input& input : circuit.module.inputs)
    result.signals.push_back(cutter[input.value]);
  for (std::size_t i = circuit.input_count; i < circuit.corrected.size(); ++i) {
    result.corrected.push_back(cutter[circuit.corrected[i]]);
  }
  result.allowed = cutter[circuit.allowed][0];
  std::vector<ir::Id*> kept{&result.allowed};
  for (Flag& flag : result.flags) kept.push_back(&(flag.value = cutter[flag.value][0]));
  for (std::vector<Limbs>* list : {&result.signals, &result.corrected}) {
    for (Limbs& limbs : *list) {
      for (ir::Id& limb : limbs) kept.push_back(&limb);
    }
  }
  result.module = ir::swept(cutter.module(), kept);
  return result;
}

}  // namespace shieldsynth
