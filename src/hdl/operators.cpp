#include "operators.hpp"

#include <algorithm>
#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

Word resized(Word word, std::size_t width, bool is_signed = false) {
  const Bit fill = is_signed && !word.empty() ? word.back() : kZero;
  word.resize(width, fill);
  return word;
}

Word complement(Word word) {
  for (Bit& bit : word) bit = negated(bit);
  return word;
}

class Operator {
 public:
  Operator(Logic& logic, const Operation& operation)
      : logic_(logic),
        given_(operation),
        type_(operation.type.substr(1)),
        signed_(operation.a_signed && (operation.b_signed || operation.b.empty())) {}

  /// It may be wider or narrower than the result should be.
  std::optional<Word> result() {
    if (is(" pos buf ")) return a(given_.width);
    if (is(" not ")) return complement(a(given_.width));
    if (is(" and or xor xnor ")) return bitwise();
    if (is(" mux ")) return chosen(given_.select, given_.b, given_.a);
    if (is(" tribuf ")) return chosen(given_.select, given_.a, Word(given_.width, kUnknown));
    if (is(" shl sshl shr sshr shift shiftx ")) return spoiled(shifted(), logic_.doubt(given_.b));
    if (const std::optional<Bit> bit = truth()) return Word{*bit};
    if (std::optional<Word> word = arithmetic()) return spoiled(std::move(*word), doubt());
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool is(std::string_view types) const { return is_among(type_, types); }
  [[nodiscard]] Word a(std::size_t width) const { return resized(given_.a, width, signed_); }
  [[nodiscard]] Word b(std::size_t width) const { return resized(given_.b, width, signed_); }
  [[nodiscard]] std::size_t widest() const { return std::max(given_.a.size(), given_.b.size()); }
  /// One x in an operand makes the whole of an arithmetic result x.
  Bit doubt() { return logic_.either(logic_.doubt(given_.a), logic_.doubt(given_.b)); }

  Word spoiled(Word word, Bit condition) {
    for (Bit& bit : word) bit = logic_.spoiled(bit, condition);
    return word;
  }

  Word chosen(Bit select, Word high, const Word& low) {
    for (std::size_t n = 0; n < high.size(); ++n)
      high[n] = logic_.choice(select, high[n], low.at(n));
    return high;
  }

  Word bitwise() {
    Word word = a(given_.width);
    const Word other = b(given_.width);
    for (std::size_t n = 0; n < word.size(); ++n) {
      word[n] = type_ == "and"  ? logic_.both(word[n], other[n])
                : type_ == "or" ? logic_.either(word[n], other[n])
                                : logic_.differ(word[n], other[n]);
    }
    return type_ == "xnor" ? complement(word) : word;
  }

  std::optional<Bit> truth() {
    if (is(" reduce_or reduce_bool ")) return logic_.any(given_.a);
    if (is(" logic_not ")) return negated(logic_.any(given_.a));
    if (is(" reduce_and ")) return negated(logic_.any(complement(given_.a)));
    if (is(" logic_and logic_or ")) {
      const Bit left = logic_.any(given_.a);
      const Bit right = logic_.any(given_.b);
      return type_ == "logic_or" ? logic_.either(left, right) : logic_.both(left, right);
    }
    if (is(" reduce_xor reduce_xnor ")) {
      Bit parity = type_ == "reduce_xor" ? kZero : kOne;
      for (const Bit bit : given_.a) parity = logic_.differ(bit, parity);
      return parity;
    }
    // Gates cannot tell an x, so `===` is no surer than `==`.
    if (is(" eq eqx ")) return words_equal(logic_, a(widest()), b(widest()));
    if (is(" ne nex ")) return negated(words_equal(logic_, a(widest()), b(widest())));
    if (!is(" lt le gt ge ")) return std::nullopt;
    Word low = a(widest());
    Word high = b(widest());
    if (is(" gt ge ")) std::swap(low, high);
    Bit below = is(" le ge ") ? kOne : kZero;
    for (std::size_t n = 0; n < low.size(); ++n) {
      const bool is_sign = signed_ && n + 1 == low.size();
      below = is_sign ? majority(low[n], negated(high[n]), below)
                      : majority(negated(low[n]), high[n], below);
    }
    return logic_.spoiled(below, doubt());
  }

  Bit majority(Bit x, Bit y, Bit z) {
    if (x <= kOne) std::swap(x, y);
    if (y <= kOne) return y == kOne ? logic_.either(x, z) : logic_.both(x, z);
    return logic_.choice(logic_.differ(x, y), z, x);
  }

  /// Leaves the carry out in `carry`.
  Word sum(Word x, const Word& y, Bit& carry) {
    for (std::size_t n = 0; n < x.size(); ++n) {
      const Bit digit = logic_.differ(logic_.differ(x[n], y[n]), carry);
      carry = majority(x[n], y[n], carry);
      x[n] = digit;
    }
    return x;
  }

  Word negative_if(Bit condition, Word word) {
    for (Bit& bit : word) bit = logic_.differ(condition, bit);
    const Word zero(word.size(), kZero);
    return sum(std::move(word), zero, condition);
  }

  std::optional<Word> arithmetic() {
    const std::size_t width = given_.width;
    Bit carry = type_ == "sub" ? kOne : kZero;
    if (is(" neg ")) return negative_if(kOne, a(width));
    if (is(" add ")) return sum(a(width), b(width), carry);
    if (is(" sub ")) return sum(a(width), complement(b(width)), carry);
    if (is(" mul ")) return product(a(width), b(width));
    if (is(" div mod ")) return divided();
    if (is(" pow ") && !given_.b_signed) return power();
    return std::nullopt;
  }

  Word product(Word x, Word y) {
    if (std::ranges::count(x, kZero) > std::ranges::count(y, kZero)) std::swap(x, y);
    Word total(x.size(), kZero);
    for (std::size_t n = 0; n < y.size(); ++n) {
      if (y[n] == kZero) continue;
      Word row(x.size(), kZero);
      for (std::size_t m = n; m < x.size(); ++m) row[m] = logic_.both(y[n], x[m - n]);
      Bit carry = kZero;
      total = sum(std::move(total), row, carry);
    }
    return total;
  }

  Word power() {
    Word square = resized(given_.a, given_.width, given_.a_signed);
    Word total = resized({kOne}, given_.width);
    for (const Bit bit : given_.b) {
      total = chosen(bit, product(total, square), total);
      square = product(square, square);
    }
    return total;
  }

  Word divided() {
    const std::size_t width = std::max(widest(), given_.width);
    const Bit a_negative = signed_ ? given_.a.back() : kZero;
    const Bit b_negative = signed_ ? given_.b.back() : kZero;
    Word quotient = negative_if(a_negative, a(width));
    Word divisor = negative_if(b_negative, b(width));
    while (!divisor.empty() && divisor.back() == kZero) divisor.pop_back();
    divisor.push_back(kZero);
    Word rest(divisor.size(), kZero);
    for (std::size_t n = width; n-- > 0;) {
      rest.pop_back();
      rest.insert(rest.begin(), quotient[n]);
      Bit fits = kOne;
      Word less = sum(rest, complement(divisor), fits);
      rest = chosen(fits, std::move(less), rest);
      quotient[n] = fits;
    }
    return spoiled(type_ == "div" ? negative_if(logic_.differ(a_negative, b_negative), quotient)
                                  : negative_if(a_negative, resized(rest, width)),
                   negated(logic_.any(given_.b)));
  }

  /// Towards bit 0.
  Word shifted_down(Word word, const Word& amount, Bit fill) {
    for (std::size_t stage = 0; stage < amount.size(); ++stage) {
      if (amount[stage] == kZero) continue;
      const std::size_t by = std::size_t{1} << std::min<std::size_t>(stage, 40);
      for (std::size_t n = 0; n < word.size(); ++n) {
        word[n] = logic_.choice(amount[stage], n + by < word.size() ? word[n + by] : fill, word[n]);
      }
    }
    return word;
  }

  Word shifted_up(Word word, const Word& amount, Bit fill) {
    std::ranges::reverse(word);
    word = shifted_down(std::move(word), amount, fill);
    std::ranges::reverse(word);
    return word;
  }

  Word shifted() {
    const std::size_t width = std::max(given_.a.size(), given_.width);
    Word word = resized(given_.a, width, given_.a_signed);
    if (is(" shl sshl ")) return shifted_up(word, given_.b, kZero);
    Bit fill = type_ == "sshr" && given_.a_signed ? word.back() : kZero;
    if (type_ == "shiftx") {  // A select with a variable index.
      fill = kUnknown;
      word = given_.a;
      word.resize(width, fill);
    }
    Word down = shifted_down(word, given_.b, fill);
    if (!given_.b_signed || is(" shr sshr ")) return down;
    return chosen(given_.b.back(), shifted_up(word, negative_if(kOne, given_.b), fill), down);
  }

  Logic& logic_;
  const Operation& given_;
  std::string_view type_;
  bool signed_;
};

}  // namespace

std::optional<Word> result_of(Logic& logic, const Operation& operation) {
  std::optional<Word> word = Operator(logic, operation).result();
  if (word) word->resize(operation.width, kZero);
  return word;
}

Bit words_equal(Logic& logic, const Word& a, const Word& b) {
  Bit same = kOne;
  for (std::size_t n = 0; n < a.size(); ++n) {
    same = logic.both(negated(logic.differ(a[n], b[n])), same);
  }
  return same;
}

Bit word_is(Logic& logic, const Word& word, std::uint64_t number) {
  Word digits;
  for (; digits.size() < word.size(); number /= 2) digits.push_back(number % 2 == 0 ? kZero : kOne);
  return number == 0 ? words_equal(logic, word, digits) : kZero;
}

}  // namespace shieldsynth::hdl
