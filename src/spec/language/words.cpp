// The part of `StepResolver` that reads selects, and words too wide to be numbers.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "limits.hpp"
#include "resolver.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

Term slice_of(Term whole, Integer low, unsigned width) {
  Term slice = make_term(Op::slice, low, std::move(whole));
  slice.width = width;
  return slice;
}

}  // namespace

StepResolver::Typed StepResolver::word(Term term, unsigned bits) {
  return {std::move(term), 0, SignalType::bits(bits).high, bits == 1, nullptr, bits};
}

StepResolver::Typed StepResolver::select(const Expression& expression) {
  const Expression& written = expression.operands[0];
  if ((written.text == "once" || written.text == "held") && !mentions_signal(written)) {
    reporter_.fail(expression.text,
                   fmt::format("expected a condition after {}", in_quotes(expression.text)));
  }
  Typed whole = typed(written);
  if (whole.named != nullptr || (whole.is_condition && whole.bits == 0)) {
    fail_type(written, whole, "an array, bits or a number");
  }
  if (whole.denominator != 0) fail_type(written, whole, "an array, bits or a whole number");
  const unsigned width = whole.bits != 0 ? whole.bits : width_of(whole.low, whole.high);
  const auto place_of_bit = [&](const Expression& end) {
    if (mentions_signal(end)) reporter_.fail(end.text, "the place of a bit must be a constant");
    const Integer bit = constants_.number(end);
    if (bit >= 0 && bit < width) return bit;
    reporter_.fail(end.text, fmt::format("{} has no bit {}; it has 0 to {}",
                                         in_quotes(on_one_line(written.text)), bit, width - 1));
  };
  const Integer high = place_of_bit(expression.operands[1]);
  const Integer low = place_of_bit(expression.operands.back());
  if (high < low) {
    reporter_.fail(expression.text,
                   fmt::format("the higher bit comes first: write [{}:{}]", low, high));
  }
  const auto bits = static_cast<unsigned>(high - low + 1);
  return word(slice_of(std::move(whole.term), low, bits), bits);
}

/// A word of that width, or a number that is sure to fit one.
Term StepResolver::word_of(unsigned bits, Typed value, const Expression& expression) {
  const bool is_number = value.named == nullptr && !value.is_wide() && value.denominator == 0;
  const bool fits = is_number && value.low >= 0 && width_of(0, value.high) <= bits;
  if (fits || value.bits == bits) return std::move(value.term);
  fail_type(expression, value, type_text(SignalType::bits(bits)),
            is_number ? fmt::format("it can be {}", value.low < 0 ? value.low : value.high) : "");
}

bool StepResolver::is_wide_number(const Expression& expression) const {
  return expression.form == Form::wide_number ||
         (expression.form == Form::name && constants_.value(expression).form == Form::wide_number);
}

/// A `Term` holds no such constant, so the word is compared in slices.
Term StepResolver::equals_wide_number(const Expression& tested, const Expression& wide) {
  const Typed value = typed(tested);
  const Bits bits = constants_.value(wide).wide;
  if (!value.is_wide()) constants_.number(wide);
  if (bits.width() > value.bits) {
    reporter_.fail(wide.text, fmt::format("this number has {} bits, and {} only {}", bits.width(),
                                          in_quotes(on_one_line(tested.text)), value.bits));
  }
  Term all{Op::conjunction};
  for (unsigned low = 0; low < value.bits; low += 64) {
    all.operands.push_back(
        related(slice_of(copy(value.term, tested.text), low, std::min(64U, value.bits - low)),
                "==", constant_term(bits.word(low / 64))));
  }
  return all;
}

/// Of numbers or words.
Term StepResolver::plain_comparison(const Expression& left, Span relation,
                                    const Expression& right) {
  const bool is_order = relation != "==" && relation != "!=";
  if (!is_order && (is_wide_number(left) || is_wide_number(right))) {
    Term equal =
        is_wide_number(right) ? equals_wide_number(left, right) : equals_wide_number(right, left);
    return relation == "==" ? std::move(equal) : negated(std::move(equal));
  }
  Typed first = typed(left);
  if (is_order || first.named != nullptr) first = as_number(std::move(first), left);
  Typed second = typed(right);
  if (is_order || (!first.is_wide() && !second.is_wide())) {
    return compared(std::move(first), relation, as_number(std::move(second), right), right.text);
  }
  const unsigned bits = first.is_wide() ? first.bits : second.bits;
  Term first_word = word_of(bits, std::move(first), left);
  return related(std::move(first_word), relation, word_of(bits, std::move(second), right));
}

}  // namespace shieldsynth::language
