#include "linear.hpp"

#include <algorithm>
#include <utility>

#include "sketch.hpp"

namespace shieldsynth::correcting {
namespace {

// Within these, no range overflows an `Integer`.
constexpr unsigned kWidestWord = 80;
constexpr Integer kGreatestFactor = Integer{1} << 32;
constexpr std::size_t kMostVisits = 2000;

Integer size_of_factor(Integer factor) { return factor < 0 ? -factor : factor; }

bool is_tame(const Sum& sum) {
  const auto is_small = [](Integer factor) { return size_of_factor(factor) <= kGreatestFactor; };
  return std::ranges::all_of(sum.outputs,
                             [&](const auto& term) { return is_small(term.second); }) &&
         std::ranges::all_of(sum.givens, [&](const auto& term) { return is_small(term.first); }) &&
         size_of_factor(sum.constant) <= Integer{1} << 90;
}

}  // namespace

void Sum::add(Integer factor, const Sum& other) {
  for (const auto& [output, times] : other.outputs) {
    if ((outputs[output] += factor * times) == 0) outputs.erase(output);
  }
  for (const auto& [times, number] : other.givens) givens.emplace_back(factor * times, number);
  constant += factor * other.constant;
}

bool Sum::is_constant() const {
  std::map<std::pair<ir::Id, bool>, Integer> factors;
  for (const auto& [factor, number] : givens) factors[{number.bits, number.is_signed()}] += factor;
  return outputs.empty() &&
         std::ranges::all_of(factors, [](const auto& entry) { return entry.second == 0; });
}

ir::Number Sum::given_part(ir::Numbers& numbers, Integer sign) const {
  std::optional<ir::Number> total;
  for (const auto& [factor, number] : givens) {
    if (sign * factor <= 0) continue;
    const ir::Number term = numbers.scaled(number, sign * factor);
    total = total ? numbers.sum(*total, term) : term;
  }
  const ir::Number fixed = numbers.constant(sign * constant);
  ir::Number result = total ? numbers.sum(*total, fixed) : fixed;
  for (const auto& [factor, number] : givens) {
    if (sign * factor < 0)
      result = numbers.difference(result, numbers.scaled(number, -sign * factor));
  }
  return result;
}

ir::Number LinearReader::given_number(ir::Id word, bool is_signed) {
  constexpr std::size_t kSteps = 200'000;
  const ir::Number spelled = ir::Numbers(shop_.builder).spelled(word, is_signed);
  if (!looks_closely_ || !is_light(shop_, word)) return spelled;
  const auto [entry, added] = numbers_.try_emplace({word, is_signed}, spelled);
  if (!added) return entry->second;

  const Words& leaves = shop_.footing(word).leaves;
  Words roots{word};
  for (const ir::Id fact : known_) {
    if (is_light(shop_, fact) && std::ranges::includes(leaves, shop_.footing(fact).leaves)) {
      roots.push_back(fact);
    }
  }
  Cut cut;
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    for (unsigned bit = 0; bit < shop_.module().width(leaves[i]); ++bit) {
      cut[leaves[i]].push_back(static_cast<Variable>((kWidestWord - bit) * leaves.size() + i));
    }
  }
  try {
    Functions functions(shop_.context, kSteps);
    WordFunctions of(functions, shop_.module(), roots, cut);
    const unsigned width = shop_.module().width(word);
    const auto extreme = [&](bool greatest) {
      Node left = kTrue;
      for (const ir::Id fact : std::span(roots).subspan(1)) left = functions.both(left, of(fact));
      Bits code;
      for (unsigned bit = width; bit-- > 0;) {
        const Node ones = functions.both(left, of(word, bit));
        const Node zeros = functions.without(left, ones);
        const bool is_one =
            greatest != (is_signed && bit + 1 == width) ? ones != kFalse : zeros == kFalse;
        if (is_one) code.set_bit(bit);
        left = is_one ? ones : zeros;
      }
      return code.integer(width, is_signed);
    };
    const Integer low = extreme(false);
    const Integer high = extreme(true);
    if (low <= high) entry->second = {word, low, high};
  } catch (const OverBudget&) {
    return spelled;
  }
  return entry->second;
}

LinearReader::Range LinearReader::range_of(const Form& form) const {
  Range range{form.sum.constant, form.sum.constant};
  const auto add = [&](Integer factor, Integer low, Integer high) {
    range.low += factor * (factor < 0 ? high : low);
    range.high += factor * (factor < 0 ? low : high);
  };
  for (const auto& [output, factor] : form.sum.outputs) {
    add(factor, shop_.type(output).low, shop_.type(output).high);
  }
  for (const auto& [factor, number] : form.sum.givens) add(factor, number.low, number.high);
  if (form.magnitude) {
    const Range inner = range_of({*form.magnitude});
    add(1, 0, std::max(-inner.low, inner.high));
  }
  return range;
}

/// The number that the word spells.
std::optional<LinearReader::Form> LinearReader::exact(ir::Id word, bool is_signed) {
  const unsigned width = shop_.module().width(word);
  if (width > kWidestWord) return std::nullopt;
  const ir::Op op = shop_.module()[word].op;
  const bool is_plain =
      op == ir::Op::constant || op == ir::Op::zero_extend || op == ir::Op::sign_extend;
  const auto opaque = [&] { return Form{{.givens = {{1, given_number(word, is_signed)}}}}; };
  if (shop_.is_given(word) && !is_plain) return opaque();
  std::optional<Form> form = congruent(word);
  if (!form) return std::nullopt;
  const Integer values = Integer{1} << width;
  const Integer first = is_signed ? -values / 2 : 0;
  const Range range = range_of(*form);
  const Integer excess = ((range.low - first) >> width) * values;
  if (range.high - excess >= first + values) {
    return shop_.is_given(word) ? std::optional(opaque()) : std::nullopt;
  }
  form->sum.constant -= excess;
  return form;
}

/// A number that has the word as its low bits.
std::optional<LinearReader::Form> LinearReader::congruent(ir::Id id) {
  using enum ir::Op;
  const ir::Word word = shop_.module()[id];
  if (++visits_ > kMostVisits || word.width > kWidestWord) return std::nullopt;
  if (const Bits* value = shop_.module().constant(id)) {
    return Form{{.constant = value->integer(word.width, false)}};
  }
  if (word.op == zero_extend || word.op == sign_extend) {
    return exact(word.operands[0], word.op == sign_extend);
  }
  if (word.op == slice && word.index == 0) return congruent(word.operands[0]);
  if (shop_.is_given(id)) {
    const ir::Number plain = given_number(id, false);
    const ir::Number twos = given_number(id, true);
    return Form{{.givens = {{1, twos.high - twos.low < plain.high - plain.low ? twos : plain}}}};
  }
  if (word.op == input) return Form{{.outputs = {{shop_.reads(id)[0], 1}}}};
  if (word.op == select) return magnitude(id);
  if (word.op != add && word.op != subtract && word.op != multiply) return std::nullopt;
  std::optional<Form> a = congruent(word.operands[0]);
  const std::optional<Form> b = congruent(word.operands[1]);
  if (!a || !b || a->magnitude || b->magnitude) return std::nullopt;
  if (word.op != multiply) {
    a->sum.add(word.op == add ? 1 : -1, b->sum);
  } else if (b->sum.constant <= kGreatestFactor) {
    const Sum once = std::exchange(a->sum, {});
    a->sum.add(b->sum.constant, once);
  } else {
    return std::nullopt;
  }
  return is_tame(a->sum) ? a : std::nullopt;
}

/// Of a choice between a number and its opposite, by its sign.
std::optional<LinearReader::Form> LinearReader::magnitude(ir::Id choice) {
  const Words sides = shop_.module()[choice].operands;
  const ir::Word sign = shop_.module()[sides[0]];
  if (sign.op != ir::Op::slice || sign.index + 1 != shop_.module().width(sign.operands[0])) {
    return std::nullopt;
  }
  const std::optional<Form> number = exact(sign.operands[0], true);
  if (!number || number->magnitude) return std::nullopt;
  const auto is_times = [&](ir::Id side, Integer factor) {
    std::optional<Form> rest = congruent(side);
    if (!rest || rest->magnitude) return false;
    rest->sum.add(-factor, number->sum);
    return rest->sum.is_constant() &&
           rest->sum.constant % (Integer{1} << shop_.module().width(choice)) == 0;
  };
  if (!is_times(sides[1], -1) || !is_times(sides[2], 1)) return std::nullopt;
  return Form{{}, number->sum};
}

std::optional<std::vector<Sum>> LinearReader::read(const ir::Word& test, bool holds,
                                                   bool is_signed) {
  visits_ = 0;
  std::optional<Form> a = exact(test.operands[0], is_signed);
  std::optional<Form> b = exact(test.operands[1], is_signed);
  if (!a || !b) return std::nullopt;
  const auto at_most = [](const Form& small, const Form& large,
                          Integer gap) -> std::optional<std::vector<Sum>> {
    if (large.magnitude) return std::nullopt;
    Sum sum = small.sum;
    sum.add(-1, large.sum);
    sum.constant += gap;
    if (!small.magnitude) return std::vector{sum};
    std::vector sums{sum, sum};
    sums[0].add(1, *small.magnitude);
    sums[1].add(-1, *small.magnitude);
    return sums;
  };
  if (test.op != ir::Op::equal) return holds ? at_most(*a, *b, 1) : at_most(*b, *a, 0);
  if (!holds) {
    // `x != 0` is how `x > 0` is written.
    if (range_of(*a).low >= range_of(*b).high) return at_most(*b, *a, 1);
    return range_of(*a).high <= range_of(*b).low ? at_most(*a, *b, 1) : std::nullopt;
  }
  auto sums = at_most(*a, *b, 0);
  const auto opposite = at_most(*b, *a, 0);
  if (!sums || !opposite) return std::nullopt;
  sums->push_back(opposite->front());
  return sums;
}

std::optional<std::vector<Sum>> LinearReader::inequalities(ir::Id condition) {
  const bool holds = shop_.module()[condition].op != ir::Op::invert;
  const ir::Word test = shop_.module()[holds ? condition : shop_.module()[condition].operands[0]];
  const bool is_equality = test.op == ir::Op::equal;
  if (!is_equality && test.op != ir::Op::less && test.op != ir::Op::less_signed)
    return std::nullopt;
  for (const bool closely : {false, true}) {
    looks_closely_ = closely;
    for (const bool is_signed : {false, true}) {
      if (!is_equality && is_signed != (test.op == ir::Op::less_signed)) continue;
      if (auto sums = read(test, holds, is_signed)) {
        std::erase_if(*sums, [&](const Sum& sum) { return range_of({sum}).high <= 0; });
        return sums;
      }
    }
  }
  return std::nullopt;
}

}  // namespace shieldsynth::correcting
