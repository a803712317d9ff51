#include <algorithm>

#include "nearest.hpp"

namespace shieldsynth {
namespace {

/// All output bits form one group, and an output is the number that they spell.
class TableNearest final : public Nearest {
 public:
  explicit TableNearest(const Alphabet& alphabet)
      : Nearest({output_variables(alphabet)}),
        alphabet_(alphabet),
        diagrams_(alphabet.diagrams()),
        variables_(groups()[0]),
        bits_(static_cast<unsigned>(variables_.size())),
        follow_(diagrams_.new_operation()),
        codes_(alphabet.signals().size()),
        keys_(std::size_t{1} << bits_) {
    for (unsigned level = 0; level < bits_; ++level) {
      const auto [signal, bit] = alphabet.bit_of(variables_[level]);
      codes_[signal].resize(keys_.size());
      for (std::uint32_t output = 0; output < keys_.size(); ++output) {
        codes_[signal][output] |= ((output >> (bits_ - 1 - level)) & 1U) << bit;
      }
    }
  }

  Correction correct(Node offered) override { return {correct_below(offered)}; }

  Node follow(Node diagram, const Correction& correction) override {
    return diagrams_.apply(
        follow_, diagram, correction[0], [&](Node x, Node y) -> std::optional<Node> {
          if (is_leaf(x)) return x;
          if (!alphabet_.below_inputs(diagrams_.variable(x))) return std::nullopt;
          return diagrams_.cached(follow_, x, y, [&] {
            return diagrams_.map_leaves(y, [&](Node output) {
              return diagrams_.evaluate(x, [&](Variable variable) {
                return ((leaf_value(output) >> (variables_.back() - variable) / 2) & 1U) != 0;
              });
            });
          });
        });
  }

 private:
  Node correct_below(Node offered) {
    if (offered == kFalse) return kDontCare;
    return memoized(corrections_, offered, [&] {
      const Variable top = diagrams_.variable(offered);
      if (!alphabet_.below_inputs(top)) {
        const Node low = correct_below(diagrams_.low(offered));
        return diagrams_.branch(top, low, correct_below(diagrams_.high(offered)));
      }
      alphabet_.context().check();
      best_.assign(keys_.size(), UINT32_MAX);
      offer(offered, 0, 0);
      for (std::uint32_t& key : best_) key = leaf(key & ((1U << bits_) - 1));
      for (unsigned level = bits_; level-- > 0;) {
        for (std::size_t i = 0; i < (std::size_t{1} << level); ++i) {
          best_[i] =
              diagrams_.branch(variables_[level], Node{best_[2 * i]}, Node{best_[2 * i + 1]});
        }
      }
      return Node{best_[0]};
    });
  }

  void offer(Node offered, unsigned level, std::uint32_t prefix) {
    if (offered == kFalse) return;
    if (level < bits_) {
      offer(diagrams_.cofactor(offered, variables_[level], false), level + 1, 2 * prefix);
      offer(diagrams_.cofactor(offered, variables_[level], true), level + 1, 2 * prefix + 1);
      return;
    }
    const std::vector<std::uint32_t>& keys = keys_of(prefix);
    for (std::size_t output = 0; output < keys.size(); ++output) {
      best_[output] = std::min(best_[output], keys[output]);
    }
  }

  /// By output of the design's: the distance from `corrected` and then `corrected`, in one number.
  const std::vector<std::uint32_t>& keys_of(std::uint32_t corrected) {
    constexpr std::size_t kMostKeysKept = 1U << 24U;
    std::vector<std::uint32_t>& keys = keys_[corrected];
    if (!keys.empty()) return keys;
    if (++rows_kept_ * keys_.size() > kMostKeysKept) {
      for (auto& row : keys_) row = std::vector<std::uint32_t>();
      rows_kept_ = 1;
    }
    keys.assign(keys_.size(), corrected);
    for (std::size_t signal = alphabet_.input_count(); signal < codes_.size(); ++signal) {
      const std::vector<Code>& codes = codes_[signal];
      const auto distances = distances_from(alphabet_.signals()[signal].type, codes[corrected]);
      for (std::size_t output = 0; output < keys.size(); ++output) {
        keys[output] += distances[codes[output]] << bits_;
      }
    }
    return keys;
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  const std::vector<Variable>& variables_;
  unsigned bits_;
  Diagrams::Operation follow_;
  std::vector<std::vector<Code>> codes_;  ///< By signal and output.
  std::vector<std::vector<std::uint32_t>> keys_;
  std::size_t rows_kept_ = 0;
  std::vector<std::uint32_t> best_;
  HashMap<std::uint32_t, Node> corrections_;
};

}  // namespace

std::unique_ptr<Nearest> nearest_by_table(const Alphabet& alphabet) {
  return std::make_unique<TableNearest>(alphabet);
}

}  // namespace shieldsynth
