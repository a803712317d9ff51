#include "phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// Python's compiler recurses on a chain of operators.
constexpr std::size_t kLongestChain = 64;

Phrase count_of_bits(unsigned count, bool in_c) {
  return {fmt::format("{}{}", count, in_c ? "u" : "")};
}

}  // namespace

std::string_view c_word_type(unsigned width) {
  return width == 1 ? "bool" : width <= 32 ? "uint32_t" : "uint64_t";
}

Phrase Phrases::infix(const Phrase& a, std::string_view op, const Phrase& b) {
  const auto side = [&](const Phrase& operand) {
    const bool is_logical = is_among(op, " && || and or ");
    const bool is_bare = (operand.outermost == op && (is_logical || is_among(op, " & | ^ "))) ||
                         (operand.outermost == "not" && is_logical);
    return is_bare ? operand.text : operand.closed();
  };
  return {fmt::format("{} {} {}", side(a), op, side(b)), op, a.is_literal && b.is_literal};
}

Phrase Phrases::choice(const Phrase& condition, const Phrase& then, const Phrase& otherwise) const {
  const std::string rest = otherwise.outermost == "?" ? otherwise.text : otherwise.closed();
  return {in_c_ ? fmt::format("{} ? {} : {}", condition.closed(), then.closed(), rest)
                : fmt::format("{} if {} else {}", then.closed(), condition.closed(), rest),
          "?", then.is_literal && otherwise.is_literal};
}

Phrase Phrases::literal(const Bits& value, unsigned width) const {
  if (value.width() > 64 && value == Bits::ones(value.width())) {
    return {fmt::format("(1 << {}) - 1", value.width()), "-"};
  }
  const std::string digits = value.width() > 20 ? "0x" + value.hexadecimal() : value.decimal();
  return {digits + (!in_c_ ? "" : width > 32 ? "ull" : "u"), "", width <= 32};
}

Phrase Phrases::mask(unsigned width, unsigned shift, unsigned type_width) const {
  const Bits ones = Bits::ones(width) << shift;
  if (ones.width() > 64) return literal(ones, type_width);
  return {"0x" + ones.hexadecimal() + (!in_c_ ? "" : type_width > 32 ? "ull" : "u"), "", true};
}

Phrase Phrases::typed(Phrase phrase, unsigned width) const {
  if (!in_c_ || !phrase.is_literal) return phrase;
  return {fmt::format("({}){}", c_word_type(std::max(width, 2U)), phrase.closed())};
}

Phrase Phrases::as_word(Phrase value, unsigned width) const {
  if (!in_c_ || width > 1) return value;
  return {value.closed() + " != 0u", "!="};
}

Phrase Phrases::wrapped(const Phrase& value, unsigned width) const {
  if (in_c_ && (width == 32 || width == 64)) return value;
  return as_word(infix(value, "&", mask(width, 0, width)), width);
}

Phrase Phrases::use(ir::Id id) const {
  if (names_[id].empty()) return definition(id);
  return {names_[id], "", module_.constant(id) != nullptr};
}

Phrase Phrases::number(ir::Id id, unsigned width) const {
  const unsigned has = module_.width(id);
  if (!in_c_ || (has > 1 && (has > 32) == (width > 32))) return use(id);
  if (const Bits* value = module_.constant(id)) return literal(*value, width);
  if (has == 1) return choice(use(id), literal(1, width), literal(0, width));
  return {fmt::format("({}){}", c_word_type(std::max(width, 2U)), use(id).closed())};
}

Phrase Phrases::moved(const BitRun& run, unsigned width) const {
  const unsigned has = module_.width(run.word);
  if (const Bits* value = module_.constant(run.word)) {
    return literal(value->slice(run.from, run.width) << run.to, width);
  }
  if (in_c_ && has == 1) {
    return choice(use(run.word), literal(Bits(1) << run.to, width), literal(0, width));
  }
  const unsigned working = std::max(has, width);
  Phrase term = number(run.word, working);
  if (run.from != run.to) {
    const unsigned places = std::max(run.from, run.to) - std::min(run.from, run.to);
    term =
        infix(typed(term, working), run.from > run.to ? ">>" : "<<", count_of_bits(places, in_c_));
  }
  if (run.from + run.width < has || (run.from != 0 && run.to != 0)) {
    term = infix(term, "&", mask(run.width, run.to, working));
  }
  if (in_c_ && working > 32 && width <= 32) return {"(uint32_t)" + term.closed()};
  return term;
}

Phrase Phrases::joined(std::span<const BitRun> runs, unsigned width,
                       std::vector<Phrase> first) const {
  std::vector<Phrase> terms = std::move(first);
  for (const BitRun& run : runs) {
    const Bits* value = module_.constant(run.word);
    if (value == nullptr || !value->is_zero()) terms.push_back(moved(run, width));
  }
  if (terms.empty()) return literal(0, width);
  while (terms.size() > 1) {
    std::vector<Phrase> chains;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (i % kLongestChain == 0) {
        if (i > 0) chains.back() = {chains.back().closed(), "", chains.back().is_literal};
        chains.push_back(terms[i]);
      } else {
        chains.back() = infix(chains.back(), "|", terms[i]);
      }
    }
    terms = std::move(chains);
  }
  return terms[0];
}

Phrase Phrases::comparison(const ir::Word& word, bool negated) const {
  const unsigned width = module_.width(word.operands[0]);
  const auto side = [&](ir::Id id) {
    if (word.op == ir::Op::equal) return use(id);
    if (word.op == ir::Op::less) return number(id, width);
    // With their signs flipped, numbers in two's complement are in the unsigned order.
    const Bits sign = Bits(1) << (width - 1);
    if (const Bits* value = module_.constant(id)) return literal(*value ^ sign, width);
    return infix(number(id, width), "^", mask(1, width - 1, width));
  };
  const Phrase a = side(word.operands[0]);
  const Phrase b = side(word.operands[1]);
  Phrase test;
  if (word.op == ir::Op::equal) {
    test = infix(a, negated ? "!=" : "==", b);
  } else if (module_.constant(word.operands[0]) != nullptr) {
    test = infix(b, negated ? "<=" : ">", a);
  } else {
    test = infix(a, negated ? ">=" : "<", b);
  }
  test.is_literal = false;
  return test;
}

Phrase Phrases::inverse(ir::Id id) const {
  const ir::Word& word = module_[id];
  if (word.width > 1) return infix(use(id), "^", mask(word.width, 0, word.width));
  const bool compares =
      word.op == ir::Op::equal || word.op == ir::Op::less || word.op == ir::Op::less_signed;
  if (compares && names_[id].empty()) return comparison(word, true);
  return {(in_c_ ? "!" : "not ") + use(id).closed(), "not"};
}

Phrase Phrases::definition(ir::Id id) const {
  const ir::Word& word = module_[id];
  const unsigned width = word.width;
  const std::vector<ir::Id>& x = word.operands;
  const auto bitwise = [&](const char* wide, const char* c, const char* python) {
    return infix(use(x[0]), width > 1 ? wide : in_c_ ? c : python, use(x[1]));
  };
  const auto arithmetic = [&](const char* op) {
    const Phrase right = number(x[1], width);
    const Phrase left = number(x[0], width);
    return infix(right.is_literal ? typed(left, width) : left, op, right);
  };
  switch (word.op) {
    case ir::Op::constant:
      if (in_c_ && width == 1) return {module_.constant(id)->is_zero() ? "false" : "true"};
      return literal(*module_.constant(id), width);
    case ir::Op::slice:
      return as_word(moved({x[0], word.index, width, 0}, width), width);
    case ir::Op::concat: {
      std::vector<BitRun> runs;
      unsigned to = 0;
      for (const ir::Id piece : x) {
        runs.push_back({piece, 0, module_.width(piece), to});
        to += module_.width(piece);
      }
      return joined(runs, width);
    }
    case ir::Op::zero_extend:
      return number(x[0], width);
    case ir::Op::sign_extend: {
      if (module_.width(x[0]) == 1)
        return choice(use(x[0]), mask(width, 0, width), literal(0, width));
      const Phrase sign = mask(1, module_.width(x[0]) - 1, width);
      return wrapped(infix(infix(typed(number(x[0], width), width), "^", sign), "-", sign), width);
    }
    case ir::Op::invert:
      return inverse(x[0]);
    case ir::Op::bit_and:
      return bitwise("&", "&&", "and");
    case ir::Op::bit_or:
      return bitwise("|", "||", "or");
    case ir::Op::bit_xor:
      return bitwise("^", "!=", "!=");
    case ir::Op::add:
      return wrapped(arithmetic("+"), width);
    case ir::Op::subtract:
      return wrapped(arithmetic("-"), width);
    case ir::Op::multiply:
      return wrapped(arithmetic("*"), width);
    case ir::Op::divide:
      return as_word(arithmetic(in_c_ ? "/" : "//"), width);
    case ir::Op::equal:
    case ir::Op::less:
    case ir::Op::less_signed:
      return comparison(word, false);
    case ir::Op::select:
      return choice(use(x[0]), use(x[1]), use(x[2]));
    case ir::Op::input:
    case ir::Op::state:
    case ir::Op::table:
    case ir::Op::search:
      break;
  }
  throw Error(Status::internal, "a bug in shieldsynth: a word has no name");
}

}  // namespace shieldsynth
